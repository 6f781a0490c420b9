// As published, QuickJS counts 8 bytes for every block, whatever its size. These functions take the place of its three
// allocator functions, and count true sizes. Each gets the address of the allocator's state first.
import { KIB } from "../base/limits.ts";
import { FUNCTIONS, TWO_WORDS_TO_WORD } from "./binary.ts";
import { SPARE_BLOCKS } from "./fast/workspace.ts";
import { ALLOCATOR, BLOCK, CONTEXT, LINK, RUNTIME } from "./layout.ts";

/** A block of this size or more is asked of the host's `largeBlockHandler`, which works like `realloc`. */
const LARGE_BYTES = 256 * KIB;

function field(offset: number): string {
  return `(i32.load offset=${offset} (local.get $state))`;
}

function change(offset: number, operation: "add" | "sub", amount: string): string {
  return `(i32.store offset=${offset} (local.get $state) (i32.${operation} ${field(offset)} ${amount}))`;
}

const BLOCK_SIZE = `(i32.and (i32.load (i32.sub (local.get $block) (i32.const ${BLOCK.sizeBefore}))) (i32.const ${BLOCK.sizeMask}))`;

/** Sets $block from the C library, or from the host, and returns 0 if there is no room. */
function obtain(oldBlock: string, small: string): string {
  return `
    (local.set $block (if (result i32) (i32.lt_u (local.get $size) (i32.const ${LARGE_BYTES}))
      (then ${small})
      (else (call_indirect (type ${TWO_WORDS_TO_WORD}) ${oldBlock} (local.get $size) ${field(ALLOCATOR.largeBlockHandler)}))))
    (if (i32.eqz (local.get $block)) (then (return (i32.const 0))))`;
}

/** QuickJS's objects may be half made here, so this only brings the next poll forward, and the host collects there. */
const COUNT_BLOCK = `
  ${change(ALLOCATOR.usedBytes, "add", BLOCK_SIZE)}
  (if (i32.gt_u ${field(ALLOCATOR.usedBytes)} ${field(ALLOCATOR.collectAbove)})
    (then (i32.store offset=${CONTEXT.pollCountdown - CONTEXT.link}
      ${field(RUNTIME.contexts + LINK.next - RUNTIME.allocator)} (i32.const 0))))`;

const SPARE_LIST = `offset=${SPARE_BLOCKS.start} (i32.shr_u (local.get $whole) (i32.const ${SPARE_BLOCKS.shift}))`;

/** Most objects die young, and the C library takes several times as long to give their blocks out again. */
const TAKE_SPARE = `
  (local.set $whole (i32.and (i32.add (local.get $size) (i32.const ${BLOCK.sizeBefore + ~BLOCK.sizeMask})) (i32.const ${BLOCK.sizeMask})))
  (local.set $whole (select (local.get $whole) (i32.const ${BLOCK.smallest}) (i32.gt_u (local.get $whole) (i32.const ${BLOCK.smallest}))))
  (if (i32.le_u (local.get $size) (i32.const ${SPARE_BLOCKS.largest - BLOCK.sizeBefore}))
    (then (if (local.tee $block (i32.load ${SPARE_LIST}))
      (then (i32.store ${SPARE_LIST} (i32.load offset=${SPARE_BLOCKS.next} (local.get $block))) (br $obtained)))))`;

const KEEP_SPARE = `(block $tooMany
  (br_if $tooMany (i32.gt_u (local.get $whole) (i32.const ${SPARE_BLOCKS.largest})))
  (if (local.tee $next (i32.load ${SPARE_LIST}))
    (then (local.set $length (i32.load offset=${SPARE_BLOCKS.length} (local.get $next)))))
  (br_if $tooMany (i32.ge_u (local.get $length) (i32.const ${SPARE_BLOCKS.most})))
  (i32.store offset=${SPARE_BLOCKS.next} (local.get $block) (local.get $next))
  (i32.store offset=${SPARE_BLOCKS.length} (local.get $block) (i32.add (local.get $length) (i32.const 1)))
  (i32.store ${SPARE_LIST} (local.get $block))
  (return))`;

/** WebAssembly text. Calls and types are given by their indices in the pinned binary. */
export const ALLOCATOR_CODE = [
  {
    replaces: FUNCTIONS.js_def_malloc,
    text: `(func (param $state i32) (param $size i32) (result i32) (local $block i32) (local $whole i32)
      (block $obtained ${TAKE_SPARE} ${obtain("(i32.const 0)", `(call ${FUNCTIONS.malloc} (local.get $size))`)})
      ${change(ALLOCATOR.blocks, "add", "(i32.const 1)")}
      ${COUNT_BLOCK}
      (local.get $block))`,
  },
  {
    replaces: FUNCTIONS.js_def_free,
    text: `(func (param $state i32) (param $block i32) (local $whole i32) (local $next i32) (local $length i32)
      (if (i32.eqz (local.get $block)) (then (return)))
      ${change(ALLOCATOR.blocks, "sub", "(i32.const 1)")}
      ${change(ALLOCATOR.usedBytes, "sub", `(local.tee $whole ${BLOCK_SIZE})`)}
      ${KEEP_SPARE}
      (call ${FUNCTIONS.free} (local.get $block)))`,
  },
  {
    replaces: FUNCTIONS.js_def_realloc,
    text: `(func (param $state i32) (param $block i32) (param $size i32) (result i32) (local $oldSize i32)
      (if (i32.eqz (local.get $size))
        (then (call ${FUNCTIONS.js_def_free} (local.get $state) (local.get $block)) (return (i32.const 0))))
      (if (i32.eqz (local.get $block))
        (then (return (call ${FUNCTIONS.js_def_malloc} (local.get $state) (local.get $size)))))
      (local.set $oldSize ${BLOCK_SIZE})
      ${obtain("(local.get $block)", `(call ${FUNCTIONS.realloc} (local.get $block) (local.get $size))`)}
      ${change(ALLOCATOR.usedBytes, "sub", "(local.get $oldSize)")}
      ${COUNT_BLOCK}
      (local.get $block))`,
  },
] as const;
