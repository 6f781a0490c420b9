import { Assets, Particle, ParticleContainer, WebGLRenderer } from "pixi.js";
import { HEIGHT, Motions, type Side, WIDTH, wrap } from "./work.ts";

/** A ParticleContainer that uploads only what changes: places and rotations. */
export async function pixiSide(count: number, imageUrl: string): Promise<Side> {
  const renderer = new WebGLRenderer();
  await renderer.init({ width: WIDTH, height: HEIGHT, antialias: false });
  const texture = await Assets.load(imageUrl);
  const particles = Array.from({ length: count }, () => {
    const [x, y, rotation] = [WIDTH, HEIGHT, 2 * Math.PI].map((most) => Math.random() * most);
    return new Particle({ texture, x, y, rotation, anchorX: 0.5, anchorY: 0.5 });
  });
  const container = new ParticleContainer({
    texture,
    particles,
    dynamicProperties: { position: true, rotation: true },
  });
  container.update();
  const { across, down, turn } = new Motions(count);
  return {
    gl: renderer.gl,
    frame(): void {
      for (let index = 0; index < count; index++) {
        const particle = particles[index];
        particle.x = wrap(particle.x + across[index], WIDTH);
        particle.y = wrap(particle.y + down[index], HEIGHT);
        particle.rotation += turn[index];
      }
      renderer.render(container);
    },
  };
}
