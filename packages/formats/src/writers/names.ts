/** Gives out names that differ from each other, by numbering those that are taken. */
export function uniqueNames(reserved: Iterable<string>): (wanted: string) => string {
  const taken = new Set(reserved);
  return (wanted) => {
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
    taken.add(name);
    return name;
  };
}
