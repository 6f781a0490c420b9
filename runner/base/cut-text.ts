/** The start of a cart's text, as a copy: a mere slice would keep all of a huge original alive. */
export function cutText(text: string, length: number): string {
  return text.length > length ? text.slice(0, length).split("").join("") : text;
}
