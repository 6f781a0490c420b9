import { type OpenedPack, PACK_CALLS } from "../../../../sdk/protocol/tables/pack-calls.ts";
import { FileError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { combineMementos, type Memento } from "../../../base/memento.ts";
import { type FileMap, findPath, memberPath, normalisePackName } from "../../../base/paths.ts";
import { ENTRY_BYTES, type Pack, readPack, writePack } from "../../../formats/archive/dtp.ts";
import { type Service, serve } from "../../calls.ts";
import { HandleTable, type Resource, type ResourceBudget, tryLoad } from "../../resources.ts";
import type { Device } from "../device.ts";
import type { Log } from "../system/log.ts";
import type { Files } from "./files.ts";

/** The files added to an smDtpFileW so far. */
interface Draft extends Resource {
  readonly files: FileMap;
}

interface Parts {
  readonly files: Files;
  readonly budget: ResourceBudget;
  readonly log: Log;
}

const EMPTY_DRAFT: Draft = { files: new Map(), byteLength: 0 };
const NEW_PACK = "the new pack";
const NO_BYTES = new Uint8Array();

function namesOnly(paths: readonly string[]): FileMap {
  return new Map(paths.map((path) => [path, NO_BYTES]));
}

/** The packs that a cart is reading or writing. As in SMELT, they need no smInit and outlive smFinale. */
export class Packs implements Device {
  private readonly packs: HandleTable<Pack>;
  private readonly drafts: HandleTable<Draft>;

  readonly services: readonly Service[] = [
    serve(PACK_CALLS, {
      openDtp: ({ path }) => this.attempt(null, () => this.open(this.parts.files.read(path), path, 1)),
      openDtpFromMemory: ({ data, name, depth }) => this.attempt(null, () => this.open(data, name, depth)),
      closeDtp: ({ pack }) => void this.packs.remove(pack),
      findInDtp: ({ pack, path }) => this.attempt(-1, () => this.indexOf(this.packs.get(pack), path)),
      getFilePtr: ({ pack, path }) => this.attempt(null, () => this.read(this.packs.get(pack), path)),
      addFile: ({ draft, path, realpath }) => this.attempt(0, () => this.add(draft, path, realpath)),
      writeDtp: ({ draft, path }) => this.attempt(false, () => this.write(draft, path)),
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.packs = new HandleTable("pack", parts.budget);
    this.drafts = new HandleTable("unwritten pack", parts.budget);
  }

  capture(): Memento {
    return combineMementos([this.packs.capture(), this.drafts.capture()]);
  }

  private attempt<T>(failed: T, load: () => T): T {
    return tryLoad(this.parts.log, failed, load);
  }

  private open(bytes: Uint8Array, name: string, depth: number): OpenedPack {
    if (depth > LIMITS.packDepth)
      throw new FileError(name, `packs may lie inside packs ${LIMITS.packDepth} deep at most`);
    this.parts.budget.requireRoom(bytes.length, name);
    const pack = readPack(bytes, name);
    this.parts.budget.requireRoom(pack.byteLength, name);
    return { pack: this.packs.add(pack), files: pack.entries };
  }

  private indexOf({ entries }: Pack, path: string): number {
    const paths = entries.map((entry) => entry.path);
    const found = findPath(namesOnly(paths), path, this.parts.log.warnOnce, normalisePackName);
    return found === undefined ? -1 : paths.indexOf(found);
  }

  private read(pack: Pack, path: string): Uint8Array {
    return pack.read(pack.entries[this.indexOf(pack, path)]?.path ?? path);
  }

  private draftOf(handle: number): Draft {
    return handle === 0 ? EMPTY_DRAFT : this.drafts.get(handle);
  }

  private add(handle: number, path: string, realPath: string): number {
    const before = this.draftOf(handle);
    const bytes = this.parts.files.read(realPath);
    const files = new Map(before.files).set(memberPath(path, NEW_PACK, before.files), bytes);
    // Writing the bare table refuses too many files, or too long a path, while the cart can still leave this one out.
    writePack(namesOnly([...files.keys()]), { gzip: false, name: NEW_PACK });
    this.parts.budget.requireRoom(bytes.length + ENTRY_BYTES, realPath);
    const draft = { files, byteLength: before.byteLength + bytes.length + ENTRY_BYTES };
    if (handle === 0) return this.drafts.add(draft);
    this.drafts.replace(handle, draft);
    return handle;
  }

  private write(handle: number, path: string): boolean {
    this.parts.files.outputs.write(path, writePack(this.draftOf(handle).files, { gzip: true, name: path }));
    if (handle !== 0) this.drafts.remove(handle);
    return true;
  }
}
