// The script of an exported page with no relay. It holds nothing of online play.
import { startPage } from "./page.ts";

startPage();
