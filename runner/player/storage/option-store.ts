import type { Cart } from "../../formats/cart/cart.ts";
import type { OptionSettings } from "../../formats/replay/replay-input.ts";
import { decodeStoredOptions, encodeStoredOptions } from "../../formats/storage/stored-options.ts";
import type { LoadOptions } from "../types.ts";

const KEY_PREFIX = "smelt-console/options/";

/** What the user chose in the settings panel. Files last until the page closes; the rest is stored by the cart's id. */
export class OptionStore {
  /** By a cart's home, or else its hash: any cart can state an id, and must not get another's files by that. */
  private readonly chosen = new Map<string, OptionSettings>();

  constructor(private readonly warn: (text: string) => void) {}

  /** What the cart was loaded with takes the place of what was chosen for the same options. */
  read({ hash, manifest }: Cart, load: LoadOptions): OptionSettings {
    const { options, files = [] } = this.chosen.get(load.home ?? hash) ?? { options: this.readStored(manifest.id) };
    return {
      options: new Map([...options, ...(load.options ?? [])]),
      files: new Map([...files, ...(load.files ?? [])]),
    };
  }

  write({ hash, manifest: { id } }: Cart, { home }: LoadOptions, settings: OptionSettings): void {
    this.chosen.set(home ?? hash, settings);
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
