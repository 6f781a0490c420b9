import type { ServerResponse } from "node:http";
import { basename, resolve } from "node:path";
import { programOf } from "../../compile/bundle/compile.ts";
import { CompileError } from "../../compile/compile-error.ts";
import { type Cart, packCart } from "../../formats/cart/cart.ts";
import { readCart } from "../cart-source/read-cart.ts";
import { loadEsbuild } from "../esbuild.ts";
import type { ServerOptions } from "../serve/server.ts";
import { readSong } from "./run-plan.ts";

export interface ServedCart {
  /** The player with this cart, from the site's root. */
  readonly page: string;
  readonly handle: NonNullable<ServerOptions["handle"]>;
}

/** A cart that an edit has broken goes out as sources, so that the player shows the errors. */
async function packForPlaying(cart: Cart): Promise<Uint8Array> {
  try {
    return packCart(cart, await programOf(cart, loadEsbuild));
  } catch (error) {
    if (error instanceof CompileError) return packCart(cart);
    throw error;
  }
}

async function readBytes(path: string): Promise<Uint8Array> {
  return readSong(path)?.data ?? (await packForPlaying(await readCart(path)));
}

function sendCart(bytes: Uint8Array, response: ServerResponse): void {
  response.writeHead(200, { "Content-Type": "application/octet-stream" }).end(bytes);
}

/** Throws if the cart does not compile. With `followsEdits` it is read again for each request, and otherwise only now. */
export async function serveCart(path: string, followsEdits: boolean): Promise<ServedCart> {
  if (!readSong(path)) await programOf(await readCart(path), loadEsbuild);
  const fixed = followsEdits ? undefined : await readBytes(path);
  const cartPath = `/playing/${encodeURIComponent(basename(resolve(path)))}`;
  return {
    page: `play/?cart=${cartPath.replaceAll("%", "%25")}`,
    async handle(_request, response, url): Promise<boolean> {
      if (url.pathname === cartPath) sendCart(fixed ?? (await readBytes(path)), response);
      return response.headersSent;
    },
  };
}
