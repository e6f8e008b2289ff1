/** Applications name this to get printf, which needs no wiring here. */
configuration PrintfC {}
implementation {}
