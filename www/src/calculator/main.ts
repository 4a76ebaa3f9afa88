import "../panels/at-once";
import { siteReady } from "../site/site";
import { startCalculator } from "./calculator";

siteReady.then(startCalculator);
