export type Point = readonly [x: number, y: number];

/** The distance in pixels from a point to a shape's edge, negative inside. */
export type Shape = (x: number, y: number) => number;

export const everywhere: Shape = () => Number.NEGATIVE_INFINITY;

export function circle(centreX: number, centreY: number, radius: number): Shape {
  return (x, y) => Math.hypot(x - centreX, y - centreY) - radius;
}

/** The distance is exact on the edge, and close near it. */
export function ellipse(centreX: number, centreY: number, radiusX: number, radiusY: number): Shape {
  return (x, y) => {
    const [u, v] = [(x - centreX) / radiusX, (y - centreY) / radiusY];
    const [size, slope] = [Math.hypot(u, v), Math.hypot(u / radiusX, v / radiusY)];
    return slope === 0 ? -Math.min(radiusX, radiusY) : (size * (size - 1)) / slope;
  };
}

export function box(left: number, top: number, width: number, height: number, cornerRadius = 0): Shape {
  return (x, y) => {
    const across = Math.abs(x - left - width / 2) - width / 2 + cornerRadius;
    const down = Math.abs(y - top - height / 2) - height / 2 + cornerRadius;
    return Math.hypot(Math.max(across, 0), Math.max(down, 0)) + Math.min(Math.max(across, down), 0) - cornerRadius;
  };
}

function distanceToSegment(x: number, y: number, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [runX, runY] = [toX - fromX, toY - fromY];
  const along = ((x - fromX) * runX + (y - fromY) * runY) / (runX * runX + runY * runY || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - fromX - runX * share, y - fromY - runY * share);
}

/** A line through the points, with round ends and joints. */
export function stroke(points: readonly Point[], width: number): Shape {
  return (x, y) => {
    let nearest = Number.POSITIVE_INFINITY;
    for (let index = 0; index < points.length; index++) {
      nearest = Math.min(nearest, distanceToSegment(x, y, points[Math.max(index - 1, 0)], points[index]));
    }
    return nearest - width / 2;
  };
}

export function polygon(points: readonly Point[]): Shape {
  const edge = stroke([...points, points[0]], 0);
  return (x, y) => {
    let inside = false;
    for (const [index, [fromX, fromY]] of points.entries()) {
      const [toX, toY] = points[(index + 1) % points.length];
      if (fromY > y !== toY > y && x < fromX + ((y - fromY) * (toX - fromX)) / (toY - fromY)) inside = !inside;
    }
    return inside ? -edge(x, y) : edge(x, y);
  };
}

/** Its first tip points up. */
export function star(centreX: number, centreY: number, tips: number, outer: number, inner: number): Shape {
  const corners = Array.from({ length: tips * 2 }, (_, index): Point => {
    const [angle, radius] = [(index * Math.PI) / tips, index % 2 ? inner : outer];
    return [centreX + radius * Math.sin(angle), centreY - radius * Math.cos(angle)];
  });
  return polygon(corners);
}

export function union(...shapes: Shape[]): Shape {
  return (x, y) => shapes.reduce((nearest, shape) => Math.min(nearest, shape(x, y)), Number.POSITIVE_INFINITY);
}

export function intersect(first: Shape, second: Shape): Shape {
  return (x, y) => Math.max(first(x, y), second(x, y));
}

export function subtract(shape: Shape, hole: Shape): Shape {
  return (x, y) => Math.max(shape(x, y), -hole(x, y));
}

/** Fatter by `pixels` all round, or thinner if that is negative. */
export function grow(shape: Shape, pixels: number): Shape {
  return (x, y) => shape(x, y) - pixels;
}

export function outline(shape: Shape, width: number): Shape {
  return (x, y) => Math.abs(shape(x, y)) - width / 2;
}

export function move(shape: Shape, byX: number, byY: number): Shape {
  return (x, y) => shape(x - byX, y - byY);
}

/** Clockwise, in radians, about a point. */
export function rotate(shape: Shape, angle: number, pivotX = 0, pivotY = 0): Shape {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (x, y) => {
    const [u, v] = [x - pivotX, y - pivotY];
    return shape(pivotX + u * cos + v * sin, pivotY - u * sin + v * cos);
  };
}

/** The part to the right of `axisX`, and its reflection. */
export function mirror(shape: Shape, axisX = 0): Shape {
  return (x, y) => shape(axisX + Math.abs(x - axisX), y);
}
