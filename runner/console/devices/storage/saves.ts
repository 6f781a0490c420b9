import { SAVE_CALLS } from "../../../../sdk/protocol/tables/core-calls.ts";
import { KIB, LIMITS } from "../../../base/limits.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import { entrySize, fitsQuota, isJson, savedBytes } from "../../../formats/storage/save-data.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import type { Device } from "../device.ts";
import type { Log } from "../system/log.ts";

/** Each key's value as JSON text. */
export type SaveData = ReadonlyMap<string, string>;

/** A cart's save data during a run. The host reads `data`, which is a new object after each change, and stores it. */
export class Saves implements Device {
  state: { data: SaveData; bytes: number };

  readonly services: readonly Service[] = [
    serve(SAVE_CALLS, {
      readSave: ({ key }) => this.data.get(key) ?? null,
      writeSave: ({ key, json }) => this.change(key, json),
      deleteSave: ({ key }) => void this.change(key, undefined),
      listSaves: () => [...this.data.keys()].sort(),
    }),
  ];

  constructor(
    data: SaveData,
    private readonly log: Log,
  ) {
    this.state = { data, bytes: savedBytes(data) };
  }

  get data(): SaveData {
    return this.state.data;
  }

  capture(): Memento {
    return captureState(this);
  }

  private change(key: string, json: string | undefined): boolean {
    if (this.data.get(key) === json) return true;
    const bytes = this.state.bytes + entrySize(key, json) - entrySize(key, this.data.get(key));
    const data = new Map(this.data);
    if (json === undefined) data.delete(key);
    else data.set(key, json);
    if (json !== undefined && !fitsQuota(data, bytes)) {
      this.log.warnOnce(
        `writeSave: a cart may save at most ${LIMITS.saveBytes / KIB} KiB, under ${LIMITS.saveKeys} keys`,
      );
      return false;
    }
    // One such value would make all of the stored saves unreadable.
    if (json !== undefined && !isJson(json))
      throw new MisuseError("this is not JSON. Does the cart replace JSON.stringify?");
    this.state = { data, bytes };
    return true;
  }
}
