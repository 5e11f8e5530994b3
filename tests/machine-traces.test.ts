import { expect, it } from 'vitest';
import { machineTraces } from '../scripts/machine-traces.js';

const tracesIn = (text) => machineTraces(Buffer.from(`\0asm\0${text}\0`), ['/data/checkout']);

it.each([
  ['C++ Compiler: /home/ada/.cache/em++', 'path'],
  ['-ffile-prefix-map=/root/.cache/x/=', 'path'],
  ['/usr/bin/ninja', 'path'],
  ['in /data/checkout/cpp/fit.cpp', 'path'],
  ['C:\\Users\\ada', 'path'],
  ['Host: Linux 6.1.0-18 x86_64', 'kernel version'],
  ['Timestamp: 2025-03-01T06:04:43Z', 'time'],
  ['built Mar  1 2025', 'time'],
  ['06:04:43', 'time'],
])('finds %j in a module', (text, kind) => expect(tracesIn(text)).toEqual([`a ${kind}: ${text}`]));

it.each([
  'opencv/modules/core/src/system.cpp',
  'src/build/x.c',
  '/usr/share/zoneinfo/',
  '2006/04/01 11:11:11',
  'bt2020-10',
])('passes %j, which the libraries hold on any machine', (text) => expect(tracesIn(text)).toEqual([]));
