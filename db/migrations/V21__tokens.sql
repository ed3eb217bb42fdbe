-- The tokens that providers report, in the dimensions agent and model.
alter table rollups
    add column input_tokens  bigint not null default 0,
    add column output_tokens bigint not null default 0;
