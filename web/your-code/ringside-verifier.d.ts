// What Trunk builds from web/verifier.

export interface Compiled {
  succeeded: boolean;
  product: Uint8Array;
  messages: string;
}

export interface Host {
  compile(flags: string[], names: string[], files: Uint8Array[]): Compiled;
  progress(json: string): void;
}

export class Verifier {
  check(job: string, host: Host): string;
  refitted(run: string, cursor: number): string;
  scene(run: string, cursor: number): string;
}

export default function init(): Promise<unknown>;
