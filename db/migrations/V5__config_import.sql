-- One row: the SHA-256 of the file that --config last imported.
create table config_import (
    only_row    boolean primary key default true check (only_row),
    fingerprint text not null
);

insert into config_import (fingerprint) values ('');
