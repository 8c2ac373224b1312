/** A sparse complex matrix. Entries at one place add up. */
export class Entries {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly re: number[] = [];
  readonly im: number[] = [];

  get length(): number {
    return this.rows.length;
  }

  add(row: number, column: number, re: number, im: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.re.push(re);
    this.im.push(im);
  }

  /** Adds factor × another matrix, whose first entry goes to the given row and column. */
  include({ rows, columns, re, im }: Entries, factor: number, row = 0, column = 0): this {
    if (factor !== 0)
      for (let i = 0; i < rows.length; i++)
        this.add(row + rows[i], column + columns[i], factor * re[i], factor * im[i]);
    return this;
  }

  adjoint(): Entries {
    const adjoint = new Entries();
    for (let i = 0; i < this.length; i++) adjoint.add(this.columns[i], this.rows[i], this.re[i], -this.im[i]);
    return adjoint;
  }
}

/** Σ factor × matrix */
export type Combination = readonly (readonly [matrix: Entries, factor: number])[];
