import type { OptionSettings } from "../../formats/replay-input.ts";
import { decodeStoredOptions, encodeStoredOptions } from "../../formats/stored-options.ts";

const KEY_PREFIX = "smelt-console/options/";

/** What the user chose in the settings panel, by the cart's id. Files last until the page closes; the rest is stored. */
export class OptionStore {
  private readonly chosen = new Map<string, OptionSettings>();

  constructor(private readonly warn: (text: string) => void) {}

  /** `given` takes the place of what was chosen for the same options. */
  read(id: string, given: Partial<OptionSettings>): OptionSettings {
    const { options, files = [] } = this.chosen.get(id) ?? { options: this.readStored(id) };
    return {
      options: new Map([...options, ...(given.options ?? [])]),
      files: new Map([...files, ...(given.files ?? [])]),
    };
  }

  write(id: string, settings: OptionSettings): void {
    this.chosen.set(id, settings);
    const lasting = [...settings.options].filter(([key]) => !settings.files?.has(key));
    try {
      if (lasting.length > 0) localStorage.setItem(KEY_PREFIX + id, encodeStoredOptions(lasting));
      else localStorage.removeItem(KEY_PREFIX + id);
    } catch {
      this.warn("The browser's storage is blocked or full, so these settings last only until the page is closed");
    }
  }

  private readStored(id: string): ReadonlyMap<string, string> {
    try {
      const text = localStorage.getItem(KEY_PREFIX + id);
      const stored = text === null ? new Map() : decodeStoredOptions(text);
      if (stored) return stored;
      this.warn("This cart's settings are damaged or from a newer SMELT Console, so it starts with its defaults");
    } catch {
      // Blocked storage holds nothing.
    }
    return new Map();
  }
}
