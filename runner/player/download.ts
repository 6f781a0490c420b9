const KEEP_URL_MS = 60_000;

/** Hands the user a file to save. */
export function download(name: string, data: Uint8Array | string, type = "application/octet-stream"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([typeof data === "string" ? data : data.slice()], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}
