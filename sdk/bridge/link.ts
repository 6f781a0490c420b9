import { LINK_GLOBAL, type Link, type SharedMemory, viewSharedMemory } from "../protocol/shared-memory.ts";

export const link: Link = Reflect.get(globalThis, LINK_GLOBAL);
Reflect.deleteProperty(globalThis, LINK_GLOBAL);

export const shared: SharedMemory = viewSharedMemory(link.memory, 0);
