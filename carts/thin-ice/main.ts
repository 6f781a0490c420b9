// A game for up to four gamepads. It has no network code: "Play together" makes friends its pads 1 to 3.
import { after, music, play, pressed, run, type Scene, setScene, tween } from "smelt/kit";
import { crumble, floe, newFloe } from "./floe.ts";
import { fish, movePenguins, penguins, placePenguins, updateFish } from "./penguins.ts";
import { players, steer, takeSeats } from "./players.ts";
import { drawBanner, drawLobby, drawScores, drawWorld, NAMES } from "./view.ts";

/** The scores at the top have room for three. */
const ROUNDS_TO_WIN = 3;
/** Seconds before the edge begins to break off. */
const CALM = 6;

export const state = { stage: "lobby", hasRobots: true, time: 0, players, penguins, fish, floe };

function entrants(): number[] {
  return [0, 1, 2, 3].filter((seat) => state.hasRobots || players[seat].isHuman);
}

const lobby: Scene = {
  enter() {
    state.stage = "lobby";
    for (const player of players) player.wins = 0;
    newFloe();
    placePenguins([0, 1, 2, 3]);
    music("waddle", { volume: 0.3 });
  },
  update() {
    const humans = [0, 1, 2, 3].filter((seat) => players[seat].isHuman);
    if (humans.some((seat) => pressed("cancel", seat))) {
      state.hasRobots = !state.hasRobots;
      play("tick");
    }
    const starts = entrants().length > 1 && humans.some((seat) => pressed("dash", seat));
    takeSeats();
    if (starts) setScene(countdown);
  },
  draw() {
    drawWorld(false);
    drawLobby(state.hasRobots, entrants().length > 1);
  },
};

let count = 0;
const countdown: Scene = {
  enter() {
    Object.assign(state, { stage: "countdown", time: 0 });
    newFloe();
    placePenguins(entrants());
    music("waddle", { volume: 0.55 });
    for (const left of [3, 2, 1]) {
      after((3 - left) * 0.5, () => {
        count = left;
        play("tick");
      });
    }
    count = 3;
    after(1.5, () => setScene(round));
  },
  update: takeSeats,
  draw() {
    drawWorld(true);
    drawScores();
    drawBanner(`${count}`);
  },
};

const round: Scene = {
  enter() {
    state.stage = "round";
    play("go");
  },
  update(dt) {
    state.time += dt;
    steer(dt);
    takeSeats();
    movePenguins(dt, true);
    updateFish(dt);
    const left = penguins.filter((penguin) => !penguin.isOut);
    // Nobody wants to watch robots for long.
    const hurry = left.some(({ seat }) => players[seat].isHuman) ? 1 : 8;
    if (state.time > CALM || hurry > 1) crumble(dt * hurry * (2 + state.time / 8));
    if (left.length < 2) setScene(result(left[0]?.seat));
  },
  draw() {
    drawWorld(state.time < 1.5);
    drawScores();
  },
};

function result(winner: number | undefined): Scene {
  const isChampion = winner !== undefined && ++players[winner].wins === ROUNDS_TO_WIN;
  const heading =
    winner === undefined ? "Everyone is wet" : `${NAMES[winner]} ${isChampion ? "rules the ice!" : "stays dry"}`;
  const slide = { by: -140 };
  return {
    enter() {
      state.stage = isChampion ? "champion" : "result";
      tween(slide, { by: 0 }, 0.5, "outBack");
      play(isChampion ? "champion" : "point");
      if (isChampion) music(null, { fade: 0.3 });
      after(isChampion ? 4 : 2, () => setScene(isChampion || entrants().length < 2 ? lobby : countdown));
    },
    update(dt) {
      takeSeats();
      movePenguins(dt, false);
    },
    draw() {
      drawWorld(false);
      drawScores();
      drawBanner(heading, winner, slide.by);
    },
  };
}

await run(lobby);
