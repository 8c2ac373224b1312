/** The polar angles of the field in the director frame. */
export interface Director {
  readonly tilt: number;
  readonly azimuth: number;
}

export type WeightedDirector = Director & { readonly weight: number };
