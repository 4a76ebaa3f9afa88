// Imported for its effect, before any figure is defined: no panel then needs a download.

import { addParameters } from "../model/parameters";
import { drawings } from "./drawings";
import { source } from "./on-demand";

source.drawings = drawings;
addParameters(drawings.laterParameters);
