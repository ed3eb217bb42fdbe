# The subcommands that destroy data. Files, disks and processes are in DangerousPrograms and Deletions, and git is in Git.
#
#   programs  separated by spaces
#   words     its leading operands, each a regex; ** is any number of them. An operand after an option may be that option's value
#   with      a regex for one argument that must be there
#   unless    a regex for one argument that makes it harmless, besides --help and --dry-run
#   says      follows the program's name in a refusal

database:
  - {programs: prisma, words: migrate reset, says: migrate reset drops the database}
  - {programs: prisma, words: db push, with: --(accept-data-loss|force-reset), says: db push is told to accept the loss of data}
  - {programs: drizzle-kit, words: 'push(:\w+)?', with: --force, says: push --force drops tables and columns without asking}
  - {programs: supabase, words: db reset, says: db reset drops the database}
  - {programs: supabase, words: migration down, says: migration down drops what the migrations made}
  - {programs: supabase, words: stop, with: --no-backup, says: stop --no-backup deletes the database's volumes}
  - {programs: artisan sail, words: 'migrate:(fresh|refresh|reset)|db:wipe', unless: --pretend, says: drops every table}
  - {programs: rails rake, words: '** db:(drop|reset|purge|truncate_all|schema:load|structure:load|migrate:reset|seed:replant)(:\w+)?', unless: RAILS_ENV=test|-T, says: drops or empties the database}
  - {programs: manage.py django-admin django, words: flush|reset_db|reset_schema, says: empties the database}
  - {programs: manage.py django-admin django, words: migrate \S+ zero, unless: --(plan|fake), says: migrate to zero drops an app's tables}
  - {programs: alembic, words: downgrade base, unless: --sql, says: downgrade base drops every table}
  - {programs: flask, words: db downgrade base, unless: --sql, says: db downgrade base drops every table}
  - {programs: sequelize sequelize-cli, words: 'db:(drop|(migrate|seed):undo:all)', says: drops the database or every table}
  - {programs: typeorm typeorm-ts-node-commonjs typeorm-ts-node-esm, words: 'schema:drop', says: 'schema:drop drops every table'}
  - {programs: mikro-orm, words: 'schema:(drop|fresh)|migration:fresh', unless: -d|--dump, says: drops every table}
  - {programs: knex, words: 'migrate:rollback', with: --all, says: 'migrate:rollback --all drops every table'}
  - {programs: ace, words: 'migration:(fresh|refresh|reset)|db:(wipe|truncate)', says: drops every table}
  - {programs: console symfony, words: '** (doctrine|d):(database|schema|d|s):(drop|d)|doctrine:fixtures:load', unless: --(append|dump-sql), says: drops or empties the database}
  - {programs: mix, words: '** (ecto|ash|ash_postgres)\.(drop|reset)', says: drops the database}
  - {programs: dotnet dotnet-ef, words: '** database drop', says: ef database drop drops the database}
  - {programs: dotnet dotnet-ef, words: '** database update 0', says: ef database update 0 drops every table}
  - {programs: flyway, words: '** clean', says: clean drops every table}
  - {programs: liquibase, words: '(?i)drop-?all', says: drop-all drops every table}
  - {programs: mvn mvnw gradle gradlew, words: '** (?i)(\S*:)?(flyway:?clean|liquibase:dropAll|dropAll)', says: drops every table}
  - {programs: diesel sqlx cargo, words: '** database|db drop|reset', says: drops the database}
  - {programs: sea-orm-cli, words: migrate fresh|refresh|reset, says: drops every table}
  - {programs: goose, words: '** reset', says: reset drops every table}
  - {programs: dbmate migrate, words: drop, says: drop drops the database}
  - {programs: migrate, words: down, with: '--?all', says: down -all drops every table}
  - {programs: atlas, words: schema clean, says: schema clean drops every table}
  - {programs: wp, words: db|site drop|reset|clean|empty, says: empties the database}
  - {programs: drush, words: 'sql[:-]drop', says: drops every table}
  - {programs: npm pnpm yarn bun make just task, words: '** (db|database|prisma|migrate)[:_-](reset|drop|wipe|fresh|nuke)|(reset|drop|wipe)[:_-](db|database)', says: runs a script that by its name resets the database}
  - {programs: dropdb pg_dropcluster pg_resetwal, says: destroys a database}
  - {programs: pg_restore, with: '-[a-zA-Z]*c[a-zA-Z]*|--clean', unless: -l|--list, says: --clean drops the tables first}
  - {programs: mysqladmin mariadb-admin, words: '** drop', says: drop drops the database}
  - {programs: mongorestore mongoimport, with: --drop, unless: --dryRun, says: --drop drops the collections first}
  - {programs: redis-cli valkey-cli keydb-cli, words: '(?i)flush(all|db)', says: empties the database}
  - {programs: etcdctl, words: del, with: --(prefix|from-key).*, says: del deletes a range of keys}
  - {programs: kafka-topics kafka-topics.sh, with: --delete, says: --delete deletes a topic with its messages}
  - {programs: rabbitmqctl, words: reset|force_reset|delete_vhost|delete_queue|purge_queue, says: deletes queued messages}
  - {programs: influx, words: '** delete', says: delete deletes stored data}
  - {programs: heroku, words: 'pg:(reset|backups:restore)', says: replaces the database}
  - {programs: turso, words: db|group destroy, says: destroy deletes a database}
  - {programs: pscale neonctl neon, words: 'databases?|branch(es)?|projects? delete', says: delete deletes a database}
  - {programs: firebase, words: 'firestore:(databases:)?delete|database:remove', says: deletes stored data}
  - {programs: bq, words: rm|truncate, says: deletes a table or a dataset}

container:
  - {programs: &engines docker podman nerdctl, words: volume rm|remove|prune, says: volume removal deletes the data in it}
  - {programs: *engines, words: system|container|image|builder|buildx|network|pod prune, says: prune also deletes what other projects left}
  - {programs: *engines, words: system|machine reset|rm, says: deletes every container and volume}
  - {programs: *engines, words: compose down|rm, with: &volumes '-[a-z]*v[a-z]*|--volumes?(=true)?', says: compose with -v deletes the volumes and their data}
  - {programs: docker-compose podman-compose sail, words: down|rm, with: *volumes, says: with -v deletes the volumes and their data}
  - {programs: *engines, words: rm, with: *volumes, says: rm -v deletes a container's volumes}
  - {programs: *engines, words: container rm|remove, with: *volumes, says: rm -v deletes a container's volumes}
  # U+E003 stands for the ids of all containers, as an unfiltered ps prints them.
  - {programs: *engines, words: rm, with: &all '-f?af?|--all|.*\uE003.*', says: rm removes every container}
  - {programs: *engines, words: container rm|remove, with: *all, says: rm removes every container}
  - {programs: minikube colima limactl, words: delete, says: delete removes the machine with its volumes}
  - {programs: kind k3d, words: 'delete|cluster clusters?|delete', says: deletes a cluster with its volumes}
  - {programs: vagrant, words: destroy, says: destroy deletes the machine}
  - {programs: wsl, with: --unregister, says: --unregister deletes a distribution with its files}

cloud:
  - {programs: &terraform terraform tofu terragrunt, words: '** destroy(-all)?', unless: plan|show|help, says: destroy deletes the infrastructure}
  - {programs: *terraform, words: '** apply', with: '--?destroy(=true)?', says: apply -destroy deletes the infrastructure}
  - {programs: *terraform, words: state|workspace rm|delete|push, says: drops or replaces the record of what is deployed}
  - {programs: pulumi, words: destroy|down|dn, unless: --preview-only, says: destroy deletes the stack's resources}
  - {programs: pulumi, words: stack|state rm|delete, says: drops the record of what is deployed}
  - {programs: cdk cdktf aws-cdk sst serverless sls sam amplify, words: destroy|remove|delete, says: deletes the deployed stack}
  - {programs: kubectl oc k, words: delete, unless: 'pods?|po|pods?/.*|jobs?|jobs?/.*', says: delete removes resources from the cluster}
  - {programs: kubectl oc k, words: delete, with: '-A|--all(-namespaces)?(=true)?', says: delete --all removes every such resource}
  - {programs: kubectl oc k, words: drain, says: drain evicts every pod of a node}
  - {programs: kubectl oc k, words: apply|replace, with: '--(prune|force)(=true)?', says: deletes resources to apply the change}
  - {programs: helm helmfile, words: uninstall|delete|del|un|destroy, says: uninstall removes a release}
  - {programs: eksctl kops flux argocd velero, words: '** delete|uninstall', says: delete removes a cluster or what is deployed on it}
  - {programs: aws, words: '\S+ (batch-)?(delete|terminate|purge|deregister)-\S+|schedule-key-deletion|close-account', unless: --generate-cli-skeleton.*, says: deletes cloud resources}
  - {programs: aws, words: s3 rm|rb, unless: --dryrun, says: s3 deletes stored objects}
  - {programs: aws, words: s3 sync, with: --delete, unless: --dryrun, says: s3 sync --delete deletes what the source lacks}
  - {programs: gcloud az doctl hcloud linode-cli scw oci ibmcloud openstack vultr-cli azd, words: '** (delete|destroy|purge|terminate|down)(-batch)?', unless: list|describe|show|read|config|configurations, says: deletes cloud resources}
  - {programs: gcloud, words: '** storage rm', says: storage rm deletes stored objects}
  - {programs: gcloud, words: '** storage rsync', with: --delete-unmatched.*, says: storage rsync deletes what the source lacks}
  - {programs: gsutil s3cmd mc azcopy, words: rm|rb|del|remove, says: deletes stored objects}
  - {programs: gsutil, words: rsync, with: '-[a-z]*d[a-z]*', unless: '-[a-z]*n[a-z]*', says: rsync -d deletes what the source lacks}
  - {programs: rclone, words: purge|delete|sync, unless: -n, says: deletes remote files}
  - {programs: fly flyctl, words: '** destroy|delete', says: destroy deletes an app or a volume}
  - {programs: heroku, words: '((apps|addons):)?destroy', says: destroy deletes an app or its data}
  - {programs: vercel, words: remove|rm, says: remove deletes deployments}
  - {programs: vercel, words: 'projects?|domains? remove|rm', says: removes a project or a domain}
  - {programs: netlify, words: 'sites:delete', says: deletes a site}
  - {programs: railway wrangler, words: '** delete', says: delete removes a service or its data}
  - {programs: supabase, words: projects|branches delete, says: deletes a project with its database}
  - {programs: gh glab, words: repo|release delete, says: deletes a repository or a release}

file_loss:
  - {programs: crontab, with: -r, says: -r deletes every scheduled job}
  - {programs: zfs zpool, words: destroy, unless: '-[a-zA-Z]*n[a-zA-Z]*', says: destroy deletes a file system}
  - {programs: lvremove vgremove, says: deletes a volume}
  - {programs: vssadmin wbadmin, words: '(?i)delete', says: deletes backups}

system_write:
  - {programs: format format.com, with: '[A-Za-z]:[\\/]?', says: erases a disk}
  - {programs: diskpart format-volume clear-disk remove-partition initialize-disk, unless: '(?i)-whatif', says: erases a disk}
  - {programs: reg, words: '(?i)delete|add (?i)(HKLM|HKEY_LOCAL_MACHINE).*', says: changes the system's registry}
  - {programs: bcdedit, with: '(?i)/+(delete|set).*', says: changes how the machine starts}

mass_kill:
  - {programs: taskkill, with: '(?i)(imagename eq )?(\*|(node|python\w*|java\w?|ruby|dotnet|cmd|powershell|pwsh|bash|code|chrome|explorer)\*?(\.exe)?)|username eq .*', says: ends every process of a common program; end one process by its id}
