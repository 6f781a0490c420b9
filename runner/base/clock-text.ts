const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** Such as 1:05, or 2:01:05. */
export function clockText(timeMs: number): string {
  const seconds = Math.floor(timeMs / 1000);
  const minutes = Math.floor(seconds / 60);
  const upToMinutes = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  return `${upToMinutes}:${twoDigits(seconds % 60)}`;
}
