// npm runs this before it packs the checkout, and when it installs it from a git URL.
import { installAndBuild } from './setup/checkout.mjs';

installAndBuild();
