declare module 'delaunator' {
  export default class Delaunator {
    constructor(coordinates: ArrayLike<number>);
    readonly triangles: Uint32Array;
  }
}
