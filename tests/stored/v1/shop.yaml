format_version: 1
name: shop
machines:
- 1
- name: 2
  available: 1.5
jobs:
- name: 1
  release: 3
  operations:
  - name: 1
    family: F1
    durations:
      2: 33
  - name: 2
    family: F1
    durations:
      1: 14
- name: 2
  release: 1
  operations:
  - name: 1
    family: F2
    durations:
      1: 89
  - name: 2
    family: F2
    durations:
      1: 28
setups:
- by: family
  times:
  - from: F1
    to: F2
    time: 2
  - from: F2
    to: F1
    time: 42
transport:
- from: 1
  to: 2
  time: 2
- from: 2
  to: 1
  time: 2
