/** See `packedImports` in vite.config.ts. */
declare module "*?packed" {
  const gzipInBase64: string;
  export default gzipInBase64;
}
