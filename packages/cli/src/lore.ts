#!/usr/bin/env node
import module from 'node:module';

// Node 22 and later keep compiled code between runs, but only of what is loaded after this call.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

const { main } = await import('./main.js');
await main(process.argv.slice(2));
