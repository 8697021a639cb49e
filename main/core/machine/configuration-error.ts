/** Options that describe no possible node. The message names the cause. */
export class ConfigurationError extends Error {}
