#!/usr/bin/env node
import manifest from '../package.json' with { type: 'json' };
import { log } from './log.js';
import { HELP, type Options, readCommand, UsageError } from './options.js';

async function serve(options: Options): Promise<void> {
  const { Session } = await import('./session.js');
  const { configuredEmbedder } = await import('@lore/engine');
  const embedder = await configuredEmbedder(options.embedderFlags).catch((error: Error) => {
    throw new UsageError(error.message);
  });
  const session = new Session({ ...options, embedder: embedder ?? undefined });
  let closeTransport = (): Promise<void> => Promise.resolve();
  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    stopping ??= session
      .close()
      .then(() => closeTransport())
      .then(() => process.exit(0), fail);
  };
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, stop);

  closeTransport = options.http
    ? await (await import('./transports/http.js')).serveOverHttp(session, options.http)
    : (await import('./transports/stdio.js')).serveOverStdio(session, stop);
}

function fail(error: unknown): never {
  log(error instanceof UsageError ? error.message : String((error as Error).stack));
  process.exit(2);
}

try {
  // A client may close the log's pipe and keep the server.
  process.stderr.on('error', () => undefined);
  const command = readCommand(process.argv.slice(2), process.env);
  if (command === 'help') process.stdout.write(HELP);
  else if (command === 'version') process.stdout.write(`${manifest.version}\n`);
  else await serve(command);
} catch (error) {
  fail(error);
}
