/** Copies a field's text, and says on the button how that went. A page that is not on HTTPS may not use the clipboard. */
export async function copyField(field: HTMLInputElement, button: HTMLElement): Promise<void> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected: copy it yourself";
  }
}
