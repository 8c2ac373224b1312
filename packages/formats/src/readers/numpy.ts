import { variable, type Reader } from '@spindrift/core';
import { readNpy } from '../npy.js';

export const numpy: Reader = {
  name: 'numpy',
  summary: 'One NumPy array: .npy',
  extensions: ['npy', 'npz'],
  read({ path, bytes }) {
    const { shape, complex, data } = readNpy(path, bytes);
    const dims = shape.map((_, axis) => (axis === 0 ? 'index' : `index${axis + 1}`));
    const of = (values: Float64Array) => variable({ dims, shape, unit: '', values });
    const part = (first: number) => of(new Float64Array(data.length / 2).map((_, i) => data[2 * i + first]));
    return {
      variables: Object.fromEntries(
        complex
          ? [
              ['arrayReal', part(0)],
              ['arrayImag', part(1)],
            ]
          : [['array', of(data)]],
      ),
    };
  },
};
