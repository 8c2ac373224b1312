// The YAML library loads on first use, so that importing this package stays quick.
import type { JsonSchema } from '@spindrift/core';

/** `job` as YAML, with the comments and layout of `text`, which is an earlier version of it or is empty. */
export async function rewriteJob(text: string, job: unknown): Promise<string> {
  return (await import('./rewrite.js')).rewriteYaml(text, job);
}

/** `job` as YAML, each key with its description, and the keys that it leaves out as comments. */
export async function commentedJob(job: Record<string, unknown>, schema: JsonSchema): Promise<string> {
  return (await import('./template.js')).yamlTemplate(job, schema);
}
