import { siteReady } from "../site/site";
import { startCalculator } from "./calculator";

siteReady.then(startCalculator);
