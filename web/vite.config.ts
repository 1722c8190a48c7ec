import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";

const LICENCES = "licences.md";

/**
 * `import text from "FILE?packed"` gives the file's bytes in gzip and then base64.
 * A server's compression undoes most of base64's growth only if the bytes are compressed first.
 */
function packedImports(): Plugin {
  return {
    name: "packed-imports",
    enforce: "pre",
    load(id) {
      if (!id.endsWith("?packed")) return null;
      const bytes = readFileSync(id.slice(0, -"?packed".length));
      return `export default "${gzipSync(bytes, { level: 9 }).toString("base64")}"`;
    },
  };
}

/** The page is distributed alone, so it carries the licences of everything in it. */
function embeddedNotices(): Plugin {
  return {
    name: "embedded-notices",
    enforce: "post",
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const [page, packages] = [bundle["index.html"], bundle[LICENCES]];
        if (page?.type !== "asset" || packages?.type !== "asset") this.error("an asset is missing");
        const files = ["../LICENSE-MIT", "../LICENSE-APACHE", "generated/notices.txt"];
        const texts = files.map((file) => readFileSync(new URL(file, import.meta.url), "utf8"));
        const notices = [...texts, packages.source.toString()].join("\n\n");
        const escaped = notices.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
        page.source = `${page.source.toString()}<template id="notices">${escaped}</template>\n`;
        Reflect.deleteProperty(bundle, LICENCES);
      },
    },
  };
}

export default defineConfig({
  root: import.meta.dirname,
  plugins: [packedImports(), viteSingleFile(), embeddedNotices()],
  build: { license: { fileName: LICENCES }, modulePreload: false },
});
