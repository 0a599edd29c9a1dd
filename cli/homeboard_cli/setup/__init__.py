"""`homeboard setup`: the questions before a deploy, and the way from there to a card on a device."""
