#!/usr/bin/env node
process.argv.splice(2, 0, 'lotte');
require('./specford.js');
