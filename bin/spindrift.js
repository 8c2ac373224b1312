#!/usr/bin/env node
import '@spindrift/cli/bin';
