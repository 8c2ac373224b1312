/** An element of a `.pgo` file that remembers what has been read of it, so that the rest can be refused. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { parseNumber } from '@spindrift/formats';
import type { Element } from './xml.js';

/** They concern names, displays, labels and the state of a fit. */
const HARMLESS =
  /^(Name|Comment|Version|PrintLevel|nDF|LimitSearch|EigenSearch|JAdjustSym|BlockMatrix|Colour|Increment|StdDev|Float|PlotUnits|Precision|Show\w+|AutoReplot|QuantumNumberFormat)$/;

export class PgoElement {
  readonly #attributes = new Set<string>();
  readonly #children = new Map<Element, PgoElement>();

  constructor(readonly element: Element) {}

  refusal(reason: string): JobError {
    const { tag, attributes } = this.element;
    return new JobError(
      [],
      `<${tag}${attributes.Name === undefined ? '' : ` Name=${quoted(attributes.Name)}`}> ${reason}`,
    );
  }

  text(name: string): string | undefined {
    this.#attributes.add(name);
    return this.element.attributes[name];
  }

  choice<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    const found = choices.find((choice) => choice.toLowerCase() === text?.toLowerCase());
    if (text !== undefined && !found)
      throw this.refusal(`has ${name}=${quoted(text)}, which is not supported; ${suggest(text, choices)}`);
    return found;
  }

  flag(name: string, usual: boolean): boolean {
    return (this.choice(name, ['True', 'False']) ?? (usual ? 'True' : 'False')) === 'True';
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = parseNumber(text.trim());
    if (!Number.isFinite(value)) throw this.refusal(`has ${name}=${quoted(text)}, which is no number`);
    return value;
  }

  whole(name: string, most: number): number | undefined {
    const value = this.number(name);
    if (value !== undefined && !(Number.isInteger(value) && value >= 0 && value <= most))
      throw this.refusal(`has ${name}=${value}, which must be a whole number from 0 to ${most}`);
    return value;
  }

  #take(child: Element): PgoElement {
    const taken = this.#children.get(child) ?? new PgoElement(child);
    this.#children.set(child, taken);
    return taken;
  }

  children(...tags: string[]): PgoElement[] {
    return this.element.children.filter(({ tag }) => tags.includes(tag)).map((child) => this.#take(child));
  }

  /** One without a `Value` is 0. */
  parameter(name: string): number | undefined {
    const found = this.element.children.filter(
      ({ tag, attributes }) => tag === 'Parameter' && attributes.Name === name,
    );
    if (found.length > 1) throw this.refusal(`has the parameter ${name} twice`);
    return found.length === 0 ? undefined : (this.#take(found[0]).number('Value') ?? 0);
  }

  refuseTheRest(): void {
    const { attributes, children, tag } = this.element;
    const stray = Object.keys(attributes).find(
      (name) =>
        !this.#attributes.has(name) && !HARMLESS.test(name) && !(name === 'Active' && attributes[name] === 'True'),
    );
    if (stray) throw this.refusal(`has the attribute ${stray}, which is not supported`);
    for (const child of children) {
      const own = this.#children.get(child);
      if (own) own.refuseTheRest();
      else if (child.tag !== 'Parameter') {
        if (child.tag !== 'FormSettings') throw this.refusal(`has the element <${child.tag}>, which is not supported`);
      } else if (new PgoElement(child).number('Value') || (tag === 'Mixture' && child.attributes.Name === 'Scale'))
        throw this.refusal(`has the parameter ${child.attributes.Name}, which is not supported`);
    }
  }
}
