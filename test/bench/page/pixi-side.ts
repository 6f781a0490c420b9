import {
  Assets,
  Container,
  Particle,
  ParticleContainer,
  type ParticleProperties,
  Sprite,
  WebGLRenderer,
} from "pixi.js";
import { FRAME_SECONDS, HEIGHT, Motions, type Side, STEERING, TARGET, WIDTH, wrap } from "./work.ts";

/** A ParticleContainer that uploads only what changes. `start` returns what moves its particles in each frame. */
async function particleSide(
  count: number,
  imageUrl: string,
  dynamicProperties: ParticleProperties & Record<string, boolean>,
  start: (particles: readonly Particle[]) => () => void,
): Promise<Side> {
  const renderer = new WebGLRenderer();
  await renderer.init({ width: WIDTH, height: HEIGHT, antialias: false });
  const texture = await Assets.load(imageUrl);
  const particles = Array.from({ length: count }, () => {
    const [x, y, rotation] = [WIDTH, HEIGHT, 2 * Math.PI].map((most) => Math.random() * most);
    return new Particle({ texture, x, y, rotation, anchorX: 0.5, anchorY: 0.5 });
  });
  const container = new ParticleContainer({ texture, particles, dynamicProperties });
  container.update();
  const move = start(particles);
  return {
    gl: renderer.gl,
    frame(): void {
      move();
      renderer.render(container);
    },
  };
}

export function pixiSide(count: number, imageUrl: string): Promise<Side> {
  return particleSide(count, imageUrl, { position: true, rotation: true }, (particles) => {
    const { across, down, turn } = new Motions(count);
    return (): void => {
      for (let index = 0; index < count; index++) {
        const particle = particles[index];
        particle.x = wrap(particle.x + across[index], WIDTH);
        particle.y = wrap(particle.y + down[index], HEIGHT);
        particle.rotation += turn[index];
      }
    };
  });
}

/** A `Sprite` for each ball, moved as `ballLoop` in ../scenes.ts moves the cart's. */
export async function pixiSpritesSide(count: number, imageUrl: string): Promise<Side> {
  const renderer = new WebGLRenderer();
  await renderer.init({ width: WIDTH, height: HEIGHT, antialias: false });
  const texture = await Assets.load(imageUrl);
  const stage = new Container();
  const balls = Array.from({ length: count }, () => {
    const [x, y, dx, dy, rotation] = [WIDTH, HEIGHT, 2, 2, 6].map((most) => Math.random() * most);
    return { x, y, dx, dy, own: stage.addChild(new Sprite({ texture, anchor: 0.5, rotation })) };
  });
  return {
    gl: renderer.gl,
    frame(): void {
      for (const ball of balls) {
        ball.x = wrap(ball.x + ball.dx, WIDTH);
        ball.y = wrap(ball.y + ball.dy, HEIGHT);
        ball.own.position.set(ball.x, ball.y);
      }
      renderer.render(stage);
    },
  };
}

/** One loop over typed arrays. Headings are vectors, so only a bullet that points at the target needs trigonometry. */
function steering(particles: readonly Particle[]): () => void {
  const [speed, accel, maxSpeed, homing, life] = (["speed", "accel", "maxSpeed", "homing", "life"] as const).map(
    (name) => {
      const { min, max } = STEERING[name];
      return Float32Array.from(particles, () => min + Math.random() * (max - min));
    },
  );
  const headingX = Float32Array.from(particles, ({ rotation }) => Math.cos(rotation));
  const headingY = Float32Array.from(particles, ({ rotation }) => Math.sin(rotation));
  const age = new Float32Array(particles.length);
  return (): void => {
    for (let index = 0; index < particles.length; index++) {
      const particle = particles[index];
      const toX = TARGET.x - particle.x;
      const toY = TARGET.y - particle.y;
      const distance = Math.sqrt(toX * toX + toY * toY);
      const most = homing[index] * FRAME_SECONDS;
      const cos = 1 - (most * most) / 2;
      let across = headingX[index];
      let down = headingY[index];
      if (across * toX + down * toY > cos * distance) {
        across = toX / distance;
        down = toY / distance;
        particle.rotation = Math.atan2(down, across);
      } else {
        // So small an angle is as good as its sine.
        const angle = across * toY >= down * toX ? most : -most;
        const turned = across * cos - down * angle;
        down = across * angle + down * cos;
        across = turned;
        particle.rotation += angle;
      }
      headingX[index] = across;
      headingY[index] = down;
      speed[index] = Math.min(speed[index] + accel[index] * FRAME_SECONDS, maxSpeed[index]);
      particle.x = wrap(particle.x + across * speed[index] * FRAME_SECONDS, WIDTH);
      particle.y = wrap(particle.y + down * speed[index] * FRAME_SECONDS, HEIGHT);
      age[index] += FRAME_SECONDS;
      particle.alpha = 1 - age[index] / life[index];
    }
  };
}

export function steeredPixiSide(count: number, imageUrl: string): Promise<Side> {
  return particleSide(count, imageUrl, { position: true, rotation: true, color: true }, steering);
}
