const KEEP_URL_MS = 60_000;

/** Hands the user a file to save. */
export function download(name: string, data: Uint8Array | string | Blob, type = "application/octet-stream"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([data instanceof Uint8Array ? data.slice() : data], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

/** A name that every system allows, from a cart's title. */
export function fileNameOf(title: string, extension: string): string {
  return (title.match(/[\p{L}\p{M}\p{N}]+/gu)?.join("-") ?? "cart") + extension;
}
