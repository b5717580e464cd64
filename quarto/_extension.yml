title: proxlab
author: The proxlab authors
version: 0.2.0
quarto-required: ">=1.4.0"
contributes:
  filters:
    - proxlab.lua
