/** The sizes and counts that a calculation settles on. Given those of an earlier one, it repeats them, and so is smooth. */
export class Choices {
  readonly made: number[] = [];

  constructor(readonly frozen: readonly number[] = []) {}

  take(choose: () => number): number {
    const choice = this.frozen.at(this.made.length) ?? choose();
    this.made.push(choice);
    return choice;
  }
}
