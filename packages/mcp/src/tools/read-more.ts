import { z } from 'zod';
import { defineTool } from './tool.js';

export const readMore = defineTool({
  name: 'read_more',
  description: 'The rest of a reply that was cut, such as a long diff. Use only when a reply names this tool.',
  effect: 'reads',
  input: { cursor: z.string().describe('From that reply') },
  run: ({ cursor }, { limiter }) => Promise.resolve(limiter.more(cursor)),
});
