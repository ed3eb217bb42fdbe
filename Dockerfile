# The jar carries PostgreSQL for the platform that builds it, so both stages run on the same one.
FROM maven:3.9-eclipse-temurin-21 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -DskipTests -pl app -am package

FROM eclipse-temurin:21-jre
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data --no-create-home toolgate \
    && install -d -o toolgate -g toolgate -m 700 /data
COPY --from=build /source/app/target/toolgate.jar /opt/toolgate.jar
COPY jvm.options /opt/jvm.options

# One start, on a folder that is thrown away, writes the class-data archive that spares every later one.
RUN install -d -o toolgate /tmp/first \
    && setpriv --reuid toolgate --regid toolgate --clear-groups sh -c ' \
        java @/opt/jvm.options -XX:ArchiveClassesAtExit=/tmp/first/toolgate.jsa -jar /opt/toolgate.jar --data-dir /tmp/first/data >/dev/null & \
        curl -fsS --noproxy "*" --retry 120 --retry-delay 1 --retry-all-errors http://127.0.0.1:4000/readyz && kill $! && wait' \
    && mv /tmp/first/toolgate.jsa /opt/ && rm -rf /tmp/first

# A container's output is kept as a log, and the JSON format leaves the first password out of it.
ENV TOOLGATE_HOST=0.0.0.0 TOOLGATE_DATA_DIR=/data TOOLGATE_LOG_FORMAT=json
USER 10001
VOLUME /data
EXPOSE 4000 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD curl -fsSk --noproxy '*' "http${TOOLGATE_TLS_CERT:+s}://127.0.0.1:${TOOLGATE_PORT:-4000}/readyz" || exit 1
ENTRYPOINT ["java", "@/opt/jvm.options", "-XX:MaxRAMPercentage=60", "-XX:SharedArchiveFile=/opt/toolgate.jsa", "-Xlog:cds*=off", \
            "-jar", "/opt/toolgate.jar"]
