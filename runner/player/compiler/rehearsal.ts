import { joinBytes } from "../../base/bytes.ts";
import { encodeText } from "../../base/text.ts";
import type { Cart } from "../../formats/cart/cart.ts";

const QUIET_MS = 2000;
/** Real builds count among the first. */
const ENOUGH = { builds: 14, ms: 5000 } as const;

/**
 * A browser optimises the compiler during its first dozen builds, which are twice as slow for it. So while the author
 * reads, those are made of a pretended edit.
 */
export class Rehearsal {
  private builds = 0;
  private spentMs = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private cart: Cart | undefined;

  constructor(private readonly compile: (cart: Cart) => Promise<unknown>) {}

  stop(): void {
    clearTimeout(this.timer);
    this.cart = undefined;
  }

  /** Call this after a real build of the cart. */
  startSoon(cart: Cart): void {
    this.stop();
    this.cart = cart;
    this.goOn(cart, QUIET_MS);
  }

  private goOn(cart: Cart, delayMs: number): void {
    if (++this.builds < ENOUGH.builds && this.spentMs < ENOUGH.ms && cart === this.cart)
      this.timer = setTimeout(() => this.rehearse(cart), delayMs);
  }

  private async rehearse(cart: Cart): Promise<void> {
    const { entry } = cart.manifest;
    const edited = joinBytes([cart.files.get(entry) ?? new Uint8Array(), encodeText(`\n// ${this.builds}`)]);
    const files = new Map(cart.files).set(entry, edited);
    const startMs = performance.now();
    // A failure is left for a real build to report.
    await this.compile({ ...cart, files }).catch(() => this.stop());
    this.spentMs += performance.now() - startMs;
    this.goOn(cart, 0);
  }
}
