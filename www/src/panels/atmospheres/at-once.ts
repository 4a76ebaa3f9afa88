// Imported for its effect, before any figure is defined: the panels of atmospheres then need no download.

import * as drawings from "./drawings";
import { source } from "./on-demand";

source.drawings = drawings;
