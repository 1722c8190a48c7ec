const MEDIA_TYPES = { svg: "image/svg+xml", json: "application/json", csv: "text/csv" };

interface Props {
  /** Says what the file holds, and gives it its name. */
  title: string;
  format: keyof typeof MEDIA_TYPES;
  /** The button is disabled until there is a text. */
  text?: string;
}

export function Download({ title, format, text }: Props) {
  const save = () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text ?? ""], { type: MEDIA_TYPES[format] }));
    link.download = `linprobe-${title.toLowerCase().replace(/\W+/g, "-")}.${format}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };
  const name = format.toUpperCase();
  return (
    <button
      type="button"
      class="small"
      disabled={text === undefined}
      aria-label={`Download ${name}: ${title}`}
      onClick={save}
    >
      ↓ {name}
    </button>
  );
}
