"use fast";

import { smGamepad } from "smelt";
import { bind, direction, type Point, play, pressed, random } from "smelt/kit";
import { isSafe, MIDDLE } from "./floe.ts";
import { fish, type Penguin, penguins } from "./penguins.ts";

/** Seconds between a robot's decisions. */
const THINKING = 0.16;
const LOOK_AHEAD = 0.3;

export const players = [0, 1, 2, 3].map(() => ({ isHuman: false, hasPad: false, wins: 0, thinksIn: 0 }));
const pads = players.map((_, seat) => new smGamepad(seat));

/** Two can share a keyboard, until the second has a pad. An online friend's keys arrive as their pad. */
function bindSecondPlayer(hasKeys: boolean): void {
  const key = <Name extends "w" | "a" | "s" | "d" | "f">(name: Name): Name[] => (hasKeys ? [name] : []);
  bind(
    {
      up: [...key("w"), "pad up", "stick up"],
      left: [...key("a"), "pad left", "stick left"],
      down: [...key("s"), "pad down", "stick down"],
      right: [...key("d"), "pad right", "stick right"],
      dash: [...key("f"), "pad a", "pad x"],
    },
    1,
  );
}

bind({
  up: ["up", "pad up", "stick up"],
  left: ["left", "pad left", "stick left"],
  down: ["down", "pad down", "stick down"],
  right: ["right", "pad right", "stick right"],
  dash: ["z", "space", "enter", "pad a", "pad x"],
});
bindSecondPlayer(true);

/** Anyone can take a robot's place at any time, and a robot takes over from one whose pad is gone. */
export function takeSeats(): void {
  for (let seat = 0; seat < players.length; seat++) {
    const player = players[seat];
    const hasPad = pads[seat].isConnected();
    const hasCome = hasPad && !player.hasPad;
    if (hasPad !== player.hasPad) {
      player.hasPad = hasPad;
      player.isHuman &&= hasPad;
      if (seat === 1) bindSecondPlayer(!hasPad);
    }
    if (player.isHuman || !(hasCome || ((hasPad || seat < 2) && pressed("dash", seat)))) continue;
    player.isHuman = true;
    play("join", { volume: 0.6, pitch: 1 + seat / 8 });
  }
}

function distanceTo(penguin: Penguin, { x, y }: Point): number {
  return Math.hypot(x - penguin.x, y - penguin.y);
}

/** A robot goes for the fish or the nearest penguin, by the straightest way that stays on good ice. */
function think(robot: Penguin): void {
  let rival: Penguin | undefined;
  for (const other of penguins) {
    const isNearer = !rival || distanceTo(robot, other) < distanceTo(robot, rival);
    if (other !== robot && !other.isOut && isNearer) rival = other;
  }
  const reach = rival ? distanceTo(robot, rival) : 0;
  const isOutweighed = rival !== undefined && rival.size > robot.size + 0.2;
  const goal = fish.isThere && distanceTo(robot, fish) < reach * 1.5 ? fish : (rival ?? MIDDLE);
  const aim =
    Math.atan2(goal.y - robot.y, goal.x - robot.x) + random(-0.3, 0.3) + (isOutweighed && goal === rival ? 2 : 0);
  const [x, y] = [robot.x + robot.speedX * LOOK_AHEAD, robot.y + robot.speedY * LOOK_AHEAD];
  let way = Math.atan2(MIDDLE.y - y, MIDDLE.x - x);
  for (let turn = 0; turn < 8; turn++) {
    const angle = aim + (turn % 2 ? 1 : -1) * Math.ceil(turn / 2) * (Math.PI / 4);
    const [across, down] = [Math.cos(angle), Math.sin(angle)];
    if (!isSafe(x + across * 12, y + down * 12) || !isSafe(x + across * 36, y + down * 36)) continue;
    way = angle;
    break;
  }
  robot.wishX = Math.cos(way) * 0.8;
  robot.wishY = Math.sin(way) * 0.8;
  const landsWell = isSafe(robot.x + Math.cos(way) * 130, robot.y + Math.sin(way) * 130);
  if (goal === rival && way === aim && reach < 75 && random() < (landsWell ? 0.3 : 0.06)) robot.dash();
}

export function steer(dt: number): void {
  for (const penguin of penguins) {
    const player = players[penguin.seat];
    if (penguin.isOut) continue;
    if (player.isHuman) {
      const { x, y } = direction(penguin.seat);
      penguin.wishX = x;
      penguin.wishY = y;
      if (pressed("dash", penguin.seat)) penguin.dash();
      continue;
    }
    player.thinksIn -= dt;
    if (player.thinksIn > 0) continue;
    player.thinksIn = random(THINKING, 1.5 * THINKING);
    think(penguin);
  }
}
