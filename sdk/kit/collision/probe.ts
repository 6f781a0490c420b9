"use fast";

import type { Shape } from "../maths.ts";
import { EDGE_NUMBERS, type Piece } from "./pieces.ts";
import { SKIN } from "./shapes.ts";

/**
 * An upright box that is tested against edges. It is tested as if `SKIN` smaller, so it glides along a floor and over
 * the seams between tiles, but it stops where its full size touches.
 */
export class Probe {
  /** Its middle. */
  x = 0;
  y = 0;
  halfW = 0;
  halfH = 0;
  dx = 0;
  dy = 0;
  passesOneWay = false;
  /** The share of the move at which the smaller box first hits, or 1. */
  first = 1;
  /** The share at which the box itself touches, where its middle then is, and the way that the surface faces. */
  share = 1;
  hitX = 0;
  hitY = 0;
  normalX = 0;
  normalY = 0;

  /** A circle is the square round it. */
  place(shape: Shape): void {
    const isBox = shape.w !== undefined;
    const halfW = isBox ? (shape.w ?? 0) / 2 : (shape.r ?? 0);
    const halfH = isBox ? (shape.h ?? 0) / 2 : halfW;
    this.x = isBox ? shape.x + halfW : shape.x;
    this.y = isBox ? shape.y + halfH : shape.y;
    // A point must still have some size once it is made smaller, or it could slip between two tiles.
    this.halfW = Math.max(halfW, 2 * SKIN);
    this.halfH = Math.max(halfH, 2 * SKIN);
    this.passesOneWay = false;
  }

  /** Notes the hit, if the move meets a piece that lies at `x`, `y` sooner than it met any other. */
  sweep(piece: Piece, x: number, y: number): void {
    const { edges, isOneWay } = piece;
    const { dx, dy } = this;
    // The box round the whole move, measured from where the piece lies.
    const left = this.x - x - this.halfW + SKIN + Math.min(dx, 0);
    const top = this.y - y - this.halfH + SKIN + Math.min(dy, 0);
    const right = this.x - x + this.halfW - SKIN + Math.max(dx, 0);
    const bottom = this.y - y + this.halfH - SKIN + Math.max(dy, 0);
    if (right < piece.left || left > piece.right || bottom < piece.top || top > piece.bottom) return;
    if (isOneWay && this.passesOneWay) return;
    for (let at = 0; at < edges.length; at += EDGE_NUMBERS) {
      if (right < edges[at] || bottom < edges[at + 1] || left > edges[at + 2] || top > edges[at + 3]) continue;
      const normalX = edges[at + 4];
      const normalY = edges[at + 5];
      // Only an edge that faces the move can stop it, so a body that starts inside a wall can leave.
      if (dx * normalX + dy * normalY >= 0 || (isOneWay && normalY >= 0)) continue;
      this.sweepEdge(
        x + edges[at],
        y + edges[at + 1],
        x + edges[at + 2],
        y + edges[at + 3],
        normalX,
        normalY,
        isOneWay,
      );
    }
  }

  /** They meet when they have come to overlap across, down and along the edge's normal. */
  sweepEdge(
    left: number,
    top: number,
    right: number,
    bottom: number,
    edgeX: number,
    edgeY: number,
    isOneWay: boolean,
  ): void {
    const { x, y, dx, dy, halfW, halfH } = this;
    let enter = -1;
    let leave = 2;
    let share = 0;
    let normalX = 0;
    let normalY = 0;
    const stopX = dx > 0 ? left - halfW : right + halfW;
    const stopY = dy > 0 ? top - halfH : bottom + halfH;
    if (dx !== 0) {
      const skin = dx > 0 ? SKIN : -SKIN;
      enter = (stopX + skin - x) / dx;
      leave = ((dx > 0 ? right + halfW : left - halfW) - skin - x) / dx;
      share = (stopX - x) / dx;
      normalX = dx > 0 ? -1 : 1;
    } else if (x + halfW - SKIN <= left || x - halfW + SKIN >= right) return;
    if (dy !== 0) {
      const skin = dy > 0 ? SKIN : -SKIN;
      const enterY = (stopY + skin - y) / dy;
      leave = Math.min(leave, ((dy > 0 ? bottom + halfH : top - halfH) - skin - y) / dy);
      if (enterY >= enter) {
        enter = enterY;
        share = (stopY - y) / dy;
        normalX = 0;
        normalY = dy > 0 ? -1 : 1;
      }
    } else if (y + halfH - SKIN <= top || y - halfH + SKIN >= bottom) return;
    if (edgeX !== 0 && edgeY !== 0) {
      const closing = -(dx * edgeX + dy * edgeY);
      const away = (x - (left + right) / 2) * edgeX + (y - (top + bottom) / 2) * edgeY;
      const reach = halfW * Math.abs(edgeX) + halfH * Math.abs(edgeY);
      const enterSlope = (away - reach + SKIN) / closing;
      leave = Math.min(leave, (away + reach - SKIN) / closing);
      if (enterSlope >= enter) {
        enter = enterSlope;
        share = (away - reach) / closing;
        normalX = edgeX;
        normalY = edgeY;
      }
    }
    if (enter < 0 || enter >= leave || enter >= this.first || (isOneWay && normalY >= 0)) return;
    this.first = enter;
    this.share = Math.max(share, 0);
    this.hitX = normalY === 0 ? stopX : x + dx * this.share;
    this.hitY = normalX === 0 ? stopY : y + dy * this.share;
    this.normalX = normalX;
    this.normalY = normalY;
  }

  /** Whether it overlaps a solid piece that lies at `x`, `y`. */
  overlaps(piece: Piece, x: number, y: number): boolean {
    const { edges } = piece;
    const atX = this.x - x;
    const atY = this.y - y;
    const halfW = this.halfW - SKIN;
    const halfH = this.halfH - SKIN;
    if (piece.isOneWay || atX + halfW <= piece.left || atX - halfW >= piece.right) return false;
    let winding = 0;
    for (let at = 0; at < edges.length; at += EDGE_NUMBERS) {
      const normalX = edges[at + 4];
      const normalY = edges[at + 5];
      if (atY + halfH <= edges[at + 1] || atY - halfH >= edges[at + 3]) continue;
      const away =
        (atX - (edges[at] + edges[at + 2]) / 2) * normalX + (atY - (edges[at + 1] + edges[at + 3]) / 2) * normalY;
      const isBeside = atX + halfW <= edges[at] || atX - halfW >= edges[at + 2];
      if (!isBeside && Math.abs(away) < halfW * Math.abs(normalX) + halfH * Math.abs(normalY)) return true;
      // Counts the edges to the right of its middle.
      if (atY >= edges[at + 1] && atY < edges[at + 3] && away * normalX < 0) winding += normalX > 0 ? 1 : -1;
    }
    return winding !== 0;
  }
}
