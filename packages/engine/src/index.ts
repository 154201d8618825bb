export { LoreError, type LoreErrorCode } from './errors.js';
export { findVault } from './files/lore-folder.js';
export { configuredEmbedder } from './meaning/configured-embedder.js';
export { openAiEmbedder } from './meaning/openai-embedder.js';
export { type AppEvents, AppState } from './state.js';
export type * from './types/change.js';
export type * from './types/edit.js';
export type * from './types/excerpt.js';
export type * from './types/render.js';
export type * from './types/check.js';
export type * from './types/graph.js';
export type * from './types/daily.js';
export type * from './types/search.js';
export type * from './types/meaning.js';
export type * from './types/page.js';
export type * from './types/vault.js';
/** Everything that can be done with a vault. Each function takes the `AppState` first. */
export * as vaultOps from './vault-ops/index.js';
