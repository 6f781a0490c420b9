import { FileError } from "../../base/errors.ts";
import type { SaveData } from "../../console/devices/storage/saves.ts";
import { mergeEntries, type StoredSaves } from "../../formats/storage/save-data.ts";
import { askForLastingStorage } from "../../web/lasting-storage.ts";
import { hasSavesApart, readStored, storageKey, writeStored } from "./save-storage.ts";

/** A cart may save in every frame. */
const WRITE_INTERVAL_MS = 250;
const MAX_USERS = 64;
const NOT_KEPT = "The browser's storage is blocked or full, so this game's saves last only until the page is closed";

/** A cart that wants its saves. It can state any id and title, but cannot choose its edition or its home. */
export interface Claim {
  readonly id: string;
  readonly title: string;
  readonly edition: string;
  /** What the first release called this edition. It takes a compile to find out. */
  firstEdition(): Promise<string | undefined>;
  readonly home: string | undefined;
  /** Whether only the user can change what is at that home. */
  readonly ownsHome: boolean;
}

/** Whether the user lets the cart use the saves of one with this title. Undefined if they have moved on. */
export type AskUser = (ownerTitle: string) => Promise<boolean | undefined>;

/** The running cart's saves. Its `users` are what that cart is known by. */
interface Slot extends StoredSaves {
  readonly key: string;
}

/** A slot with changes that have not reached the storage. */
interface Unstored extends Slot {
  readonly changed: ReadonlySet<string>;
}

function hasUser(saves: StoredSaves, names: readonly string[]): boolean {
  return saves.users.some((user) => names.includes(user));
}

/** Only the keys that this page has changed are taken from it, as another tab may have changed others. */
function joined(
  stored: StoredSaves | undefined,
  { entries, title, users }: Slot,
  changed: Iterable<string>,
): StoredSaves {
  const others = stored?.users.filter((user) => !users.includes(user)) ?? [];
  return {
    entries: stored ? mergeEntries(stored.entries, entries, changed) : entries,
    title,
    users: [...others, ...users].slice(-MAX_USERS),
  };
}

/** Keeps the running cart's saves, and keeps it from those of other carts. */
export class SaveStore {
  private slot: Slot | undefined;
  private latestClaim: Claim | undefined;
  /** What has not reached the storage, for now or for good, by key. */
  private readonly unstored = new Map<string, Unstored>();
  /** Keys that the user has chosen for carts which may have saved nothing yet. */
  private readonly keptApart = new Set<string>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasWarned = false;

  constructor(
    private readonly warn: (text: string) => void,
    signal: AbortSignal,
  ) {
    window.addEventListener("pagehide", () => this.flush(), { signal });
    signal.addEventListener("abort", () => this.flush());
  }

  get hasSaves(): boolean {
    return (this.slot?.entries.size ?? 0) > 0;
  }

  /** The saves that a cart starts with, and that `write` then changes. Undefined if `ask` got no answer. */
  async open(claim: Claim, ask: AskUser): Promise<SaveData | undefined> {
    this.slot = undefined;
    this.latestClaim = claim;
    this.flush();
    try {
      const edition = await this.knownEdition(claim);
      const slot = claim === this.latestClaim && (await this.findSlot({ ...claim, edition }, ask));
      if (!slot) return undefined;
      this.slot = slot;
      const stored = readStored(slot.key);
      if (stored) writeStored(slot.key, joined(stored, slot, []));
      return slot.entries;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.warn(`${error.message}. It is left as it is, and new saves will not be kept`);
      return new Map();
    }
  }

  /** Takes only `keys` from the cart, which after a rewind has forgotten what it saved later. */
  write(entries: SaveData, keys: readonly string[]): void {
    if (!this.slot) return;
    const { key } = this.slot;
    this.slot = { ...this.slot, entries: mergeEntries(this.slot.entries, entries, keys) };
    this.unstored.set(key, { ...this.slot, changed: new Set([...(this.unstored.get(key)?.changed ?? []), ...keys]) });
    void askForLastingStorage();
    this.timer ??= setTimeout(() => this.flush(), WRITE_INTERVAL_MS);
  }

  clear(): void {
    if (!this.slot) return;
    this.write(new Map(), [...this.slot.entries.keys(), ...(this.read(this.slot.key)?.entries.keys() ?? [])]);
  }

  private async findSlot({ id, title, edition, home, ownsHome }: Claim, ask: AskUser): Promise<Slot | undefined> {
    const names = home === undefined ? [edition] : [edition, home];
    const [sharedKey, apartKey] = [storageKey(id), storageKey(id, home ?? edition)];
    const slotAt = (key: string, users = names): Slot => ({
      key,
      title,
      users,
      entries: this.read(key)?.entries ?? new Map(),
    });
    if (this.keptApart.has(apartKey) || this.read(apartKey)) return slotAt(apartKey);
    const shared = this.read(sharedKey);
    if (!shared || (home !== undefined && hasUser(shared, [home]))) return slotAt(sharedKey);
    // A site must not earn trust for its later carts by once serving a true copy of another's.
    if (hasUser(shared, [edition])) return slotAt(sharedKey, ownsHome ? names : [edition]);
    const mayShare = await ask(shared.title || id);
    if (mayShare === undefined) return undefined;
    if (!mayShare) this.keptApart.add(apartKey);
    return slotAt(mayShare ? sharedKey : apartKey);
  }

  /** The edition by which stored saves know the cart, if any do. */
  private async knownEdition({ id, edition, firstEdition, home }: Claim): Promise<string> {
    if (home !== undefined) return edition;
    const shared = this.read(storageKey(id));
    const isKnown = (name: string): boolean =>
      this.read(storageKey(id, name)) !== undefined || (shared !== undefined && hasUser(shared, [name]));
    if (isKnown(edition) || (!shared && !hasSavesApart(id))) return edition;
    const first = await firstEdition();
    return first !== undefined && isKnown(first) ? first : edition;
  }

  private read(key: string): StoredSaves | undefined {
    return this.unstored.get(key) ?? readStored(key);
  }

  private flush(): void {
    this.timer = undefined;
    for (const slot of this.unstored.values()) {
      if (this.store(slot)) this.unstored.delete(slot.key);
      else if (!this.hasWarned) {
        this.hasWarned = true;
        this.warn(NOT_KEPT);
      }
    }
  }

  private store(slot: Unstored): boolean {
    try {
      const stored = readStored(slot.key);
      // In another tab, another cart may have been the first to save under this id.
      return (!stored || hasUser(stored, slot.users)) && writeStored(slot.key, joined(stored, slot, slot.changed));
    } catch (error) {
      if (error instanceof FileError) return false;
      throw error;
    }
  }
}
