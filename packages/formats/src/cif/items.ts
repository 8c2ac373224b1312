/** The syntax of CIF 1.1 (Hall, Allen and Brown 1991). */
import { JobError } from '@spindrift/core';

/** By tag, in lower case and with `_` for `.`: one value, or a column of a loop. `.` and `?` are left undefined. */
export type Items = ReadonlyMap<string, readonly (string | undefined)[]>;

const TOKEN = /^;([^]*?)\n;|#.*|['‘’](.*?)['‘’](?=\s|$)|["“”](.*?)["“”](?=\s|$)|(\S+)/gm;

/** One for each data block. */
export function blocksOf(text: string, name: string): Items[] {
  let items = new Map<string, (string | undefined)[]>();
  const blocks = [items];
  let [tags, values, isLoop] = [new Array<string>(), new Array<string | undefined>(), false];
  const close = (): void => {
    if (isLoop && values.length % tags.length > 0 && /^_(atom_(site|type)|symmetry|space_group)/.test(tags[0]))
      throw new JobError([], `${name}: the loop of ${tags[0]} has ${values.length} values for ${tags.length} columns`);
    for (const [column, tag] of tags.entries())
      items.set(
        tag,
        values.filter((_, i) => i % tags.length === column),
      );
    [tags, values, isLoop] = [[], [], false];
  };
  for (const match of text.matchAll(TOKEN)) {
    const [, field, single, double, bare] = match as (string | undefined)[];
    const word = bare?.toLowerCase() ?? '';
    if (word === 'loop_' || word.startsWith('data_')) {
      close();
      if (word === 'loop_') isLoop = true;
      else blocks.push((items = new Map<string, (string | undefined)[]>()));
    } else if (word.startsWith('_')) {
      if (!isLoop || values.length > 0) close();
      tags.push(word.replaceAll('.', '_'));
    } else if (word === '.' || word === '?') values.push(undefined);
    else if (!match[0].startsWith('#')) values.push(field ?? single ?? double ?? bare);
  }
  close();
  return blocks;
}
