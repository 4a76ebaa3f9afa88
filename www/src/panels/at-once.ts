// Imported for its effect, before any figure is defined: no panel then needs a download.

import { drawings } from "./drawings";
import { source } from "./on-demand";

source.drawings = drawings;
