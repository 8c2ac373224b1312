export type Vector = readonly [number, number, number];
/** Three rows. */
export type Tensor = readonly [Vector, Vector, Vector];
/** z-y-z Euler angles (α, β, γ) in radians. */
export type Orientation = Vector;

export function vectorOf(component: (axis: number) => number): Vector {
  return [component(0), component(1), component(2)];
}

export function tensorOf(element: (row: number, column: number) => number): Tensor {
  const row = (i: number): Vector => vectorOf((j) => element(i, j));
  return [row(0), row(1), row(2)];
}

export function diagonal(values: Vector): Tensor {
  return tensorOf((i, j) => (i === j ? values[i] : 0));
}

export function scaled(tensor: Tensor, factor: number): Tensor {
  return tensorOf((i, j) => factor * tensor[i][j]);
}

export function transposed(tensor: Tensor): Tensor {
  return tensorOf((i, j) => tensor[j][i]);
}

export function isotropicPart(tensor: Tensor): number {
  return (tensor[0][0] + tensor[1][1] + tensor[2][2]) / 3;
}

export function product(...factors: Tensor[]): Tensor {
  return factors.reduce((a, b) => tensorOf((i, j) => a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j]));
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function applied(tensor: Tensor, vector: Vector): Vector {
  return vectorOf((i) => tensor[i][0] * vector[0] + tensor[i][1] * vector[1] + tensor[i][2] * vector[2]);
}

/** R = Rz(α)Ry(β)Rz(γ). Its columns are the axes of the frame that the angles describe. */
export function rotation([alpha, beta, gamma]: Orientation): Tensor {
  // prettier-ignore
  const aboutZ = (angle: number): Tensor => [[Math.cos(angle), -Math.sin(angle), 0], [Math.sin(angle), Math.cos(angle), 0], [0, 0, 1]];
  // prettier-ignore
  const aboutY: Tensor = [[Math.cos(beta), 0, Math.sin(beta)], [0, 1, 0], [-Math.sin(beta), 0, Math.cos(beta)]];
  return product(aboutZ(alpha), aboutY, aboutZ(gamma));
}

/** R·T·Rᵀ: a tensor given in its own `frame`, seen from the molecule. */
export function inMolecule(tensor: Tensor, frame: Orientation): Tensor {
  if (frame.every((angle) => angle === 0)) return tensor;
  const axes = rotation(frame);
  return product(axes, tensor, transposed(axes));
}
