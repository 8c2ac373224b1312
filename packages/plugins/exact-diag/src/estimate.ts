import { KERNEL_BYTES, type Block, type Cost } from '@spindrift/clusters';
import type { Estimate } from '@spindrift/core';
import { total } from '@spindrift/numerics';

export interface BlockCost extends Cost {
  readonly block: Block;
}

/** `products` is how often a Lanczos run applies H. */
export function repeated(block: Block, cost: Cost, products: number): BlockCost {
  return { ...cost, block, operations: cost.operations * products };
}

export function estimateOf(costs: readonly BlockCost[], remedy: string): Estimate {
  const { block, bytes, kernelBytes } = costs.reduce((most, cost) => (cost.bytes > most.bytes ? cost : most));
  return {
    bytes,
    operations: total(costs.map(({ operations }) => operations)),
    advice: `the largest block has the dimension ${block.dimension}; ${remedy}`,
    ...(kernelBytes > KERNEL_BYTES && { mostBytes: KERNEL_BYTES }),
  };
}
