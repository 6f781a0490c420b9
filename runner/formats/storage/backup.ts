// All that a browser keeps for its user, as a zip. Any tool can take a project's files out of it.

import { zipSync } from "fflate";
import { ConsoleError, FileError } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import { type FileMap, memberPath } from "../../base/paths.ts";
import { decodeStrictly, encodeText } from "../../base/text.ts";
import { isZip, listZip } from "../archive/zip.ts";
import { isRecord } from "../replay/replay-input.ts";
import { isTextList, parseJson } from "./save-data.ts";

const INDEX = "smelt-backup.json";
const FORMAT = "smelt-backup";
const VERSION = 1;
/** A zip without Zip64 can count no further. */
const MAX_MEMBERS = 65_000;
const MAX_BYTES = 1536 * MIB;
/** The keys of saves and of options' values. A backup can set no others. */
const PLAYER_KEY = /^smelt-console\/(saves|saves-apart|options)\//;

export interface BackedUpVersion {
  readonly time: number;
  readonly label: string;
  readonly automatic: boolean;
  readonly files: FileMap;
}

export interface BackedUpProject {
  readonly id: string;
  readonly name: string;
  readonly changedAt: number;
  readonly files: FileMap;
  readonly versions: readonly BackedUpVersion[];
}

export interface Backup {
  readonly projects: readonly BackedUpProject[];
  /** The player's entries of localStorage. */
  readonly saves: ReadonlyMap<string, string>;
}

export function isPlayerKey(key: string): boolean {
  return PLAYER_KEY.test(key);
}

/** Files that are one and the same array are stored once, so versions should share those that did not change. */
export function encodeBackup({ projects, saves }: Backup): Uint8Array {
  const members = new Map<Uint8Array, string>();
  const store = (files: FileMap, nameOf: (path: string) => string): [string, string][] =>
    [...files].map(([path, bytes]) => {
      const member = members.get(bytes) ?? nameOf(path);
      members.set(bytes, member);
      return [path, member];
    });
  const listed = projects.map(({ files, versions, ...project }, index) => {
    const folder = [index + 1, ...(project.name.slice(0, 60).match(/[\p{L}\p{N}]+/gu) ?? [])].join("-");
    return {
      ...project,
      files: store(files, (path) => `projects/${folder}/${path}`),
      versions: versions.map((version) => ({
        ...version,
        files: store(version.files, () => `history/${members.size}`),
      })),
    };
  });
  const index = encodeText(JSON.stringify({ format: FORMAT, version: VERSION, projects: listed, saves: [...saves] }));
  const total = [...members.keys()].reduce((sum, bytes) => sum + bytes.length, index.length);
  if (members.size > MAX_MEMBERS || total > MAX_BYTES) {
    const limit = `${MAX_MEMBERS} files and ${MAX_BYTES / MIB} MiB`;
    throw new ConsoleError(`A backup holds ${limit} at most. Download the largest projects, and delete them here.`);
  }
  const entries = [[INDEX, index], ...[...members].map(([bytes, member]) => [member, bytes])];
  return zipSync(Object.fromEntries(entries), { level: 1 });
}

export function isBackup(bytes: Uint8Array, name: string): boolean {
  return isZip(bytes) && listZip(bytes, name).some(({ path }) => path === INDEX);
}

/** Reads and checks all of a backup, so that a damaged one is refused before any of it is used. */
export function decodeBackup(bytes: Uint8Array, name: string): Backup {
  if (!isBackup(bytes, name)) throw new FileError(name, "this is not a backup from SMELT Console");
  const members = new Map(listZip(bytes, name).map((member) => [member.path, member]));
  if ([...members.values()].reduce((sum, { size }) => sum + size, 0) > MAX_BYTES) {
    throw new FileError(name, `it unpacks to more than the limit of ${MAX_BYTES / MIB} MiB`);
  }
  const damaged = (what: string): never => {
    throw new FileError(name, `it is damaged: ${what} cannot be read`);
  };
  const unpacked = new Map<string, Uint8Array>();
  const unpack = (member: string): Uint8Array => {
    const contents = unpacked.get(member) ?? members.get(member)?.read() ?? damaged(member);
    unpacked.set(member, contents);
    return contents;
  };
  const listOf = (list: unknown, what: string): unknown[] => (Array.isArray(list) ? list : damaged(what));
  const pairsOf = (list: unknown, what: string): [string, string][] =>
    listOf(list, what).map((pair) => (isTextList(pair) && pair.length === 2 ? [pair[0], pair[1]] : damaged(what)));

  function filesOf(list: unknown): FileMap {
    const files = new Map<string, Uint8Array>();
    for (const [path, member] of pairsOf(list, "a list of files"))
      files.set(memberPath(path, name, files), unpack(member));
    // Many paths may name one member.
    const total = [...files.values()].reduce((sum, { length }) => sum + length, 0);
    return total <= MAX_BYTES ? files : damaged("a list of files");
  }

  function versionOf(stated: unknown): BackedUpVersion {
    const { time, label, automatic, files } = isRecord(stated) ? stated : damaged("a version");
    const isValid = typeof time === "number" && typeof label === "string" && typeof automatic === "boolean";
    return isValid ? { time, label, automatic, files: filesOf(files) } : damaged("a version");
  }

  function projectOf(stated: unknown): BackedUpProject {
    const { id, name, changedAt, files, versions } = isRecord(stated) ? stated : damaged("a project");
    if (typeof id !== "string" || typeof name !== "string" || typeof changedAt !== "number")
      return damaged("a project");
    return { id, name, changedAt, files: filesOf(files), versions: listOf(versions, "a history").map(versionOf) };
  }

  const index = parseJson(decodeStrictly(unpack(INDEX)) ?? "");
  if (!isRecord(index) || index.format !== FORMAT) return damaged(INDEX);
  if (typeof index.version === "number" && index.version > VERSION) {
    throw new FileError(name, `it is in version ${index.version} of the format, and needs a newer SMELT Console`);
  }
  if (index.version !== VERSION) return damaged(INDEX);
  const saves = pairsOf(index.saves, "its saves").filter(([key]) => isPlayerKey(key));
  return { projects: listOf(index.projects, "its projects").map(projectOf), saves: new Map(saves) };
}
