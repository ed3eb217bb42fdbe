<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>3.5.16</version>
    <relativePath/>
  </parent>
  <groupId>dev.toolgate</groupId>
  <artifactId>toolgate</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <name>${project.artifactId}</name>
  <description>A proxy that decides which tools an AI agent may see and call</description>

  <modules>
    <module>proxy-core</module>
    <module>db</module>
    <module>ui</module>
    <module>demo</module>
    <module>app</module>
  </modules>

  <properties>
    <java.version>17</java.version>
    <!-- Tests are short, so the optimising compiler costs them more than it saves, as does verifying classes.
         Without it the code cache would be too small. -->
    <argLine>-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:-UseCodeCacheFlushing -Xms256m -XX:+UseSerialGC -XX:-PrintWarnings -Xverify:none</argLine>
    <forkCount>3</forkCount>
    <!-- Newer patches than Spring Boot's. -->
    <undertow.version>2.3.27.Final</undertow.version>
    <xnio.version>3.8.17.Final</xnio.version>
    <postgresql.version>42.7.15</postgresql.version>
    <jackson-bom.version>2.21.10</jackson-bom.version>
    <hibernate.version>6.6.59.Final</hibernate.version>
    <hibernate-validator.version>8.0.6.Final</hibernate-validator.version>
    <thymeleaf.version>3.1.7.RELEASE</thymeleaf.version>
    <tomcat.version>10.1.63</tomcat.version>
    <logback.version>1.5.38</logback.version>
    <slf4j.version>2.0.20</slf4j.version>
    <junit-jupiter.version>5.13.4</junit-jupiter.version>
    <openai-java.version>4.109.0</openai-java.version>
    <anthropic-java.version>3.19.0</anthropic-java.version>
    <google-genai.version>2.6.0</google-genai.version>
    <aws-sdk.version>2.59.7</aws-sdk.version>
    <google-auth.version>1.58.0</google-auth.version>
    <jazzer.version>0.30.0</jazzer.version>
    <mcp-sdk.version>2.2.0</mcp-sdk.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>software.amazon.awssdk</groupId>
        <artifactId>bom</artifactId>
        <version>${aws-sdk.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>org.jboss.xnio</groupId>
        <artifactId>xnio-api</artifactId>
        <version>${xnio.version}</version>
      </dependency>
      <dependency>
        <groupId>org.jboss.xnio</groupId>
        <artifactId>xnio-nio</artifactId>
        <version>${xnio.version}</version>
      </dependency>
      <!-- Flyway's. It is a patch behind the rest of Jackson. -->
      <dependency>
        <groupId>com.fasterxml.jackson.dataformat</groupId>
        <artifactId>jackson-dataformat-toml</artifactId>
        <version>2.21.9</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Joining strings through invokedynamic spins classes at each new shape, which slows a start and the first requests. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs>
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- No test looks for a cloud's metadata address, or finds the credentials of whoever runs it. -->
          <environmentVariables>
            <AWS_EC2_METADATA_DISABLED>true</AWS_EC2_METADATA_DISABLED>
            <AWS_CONFIG_FILE>/dev/null</AWS_CONFIG_FILE>
            <AWS_SHARED_CREDENTIALS_FILE>/dev/null</AWS_SHARED_CREDENTIALS_FILE>
            <AWS_ACCESS_KEY_ID>made-up-id</AWS_ACCESS_KEY_ID>
            <AWS_SECRET_ACCESS_KEY>made-up-secret</AWS_SECRET_ACCESS_KEY>
            <AWS_SESSION_TOKEN>made-up-session</AWS_SESSION_TOKEN>
            <NO_GCE_CHECK>true</NO_GCE_CHECK>
            <GOOGLE_APPLICATION_CREDENTIALS>/dev/null</GOOGLE_APPLICATION_CREDENTIALS>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>bench</id>
      <modules>
        <module>bench</module>
      </modules>
    </profile>
    <!-- The formatter, linter and null checker. -Dquick leaves them out, as the launcher does. -->
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <properties>
        <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
        <errorprone>-Xplugin:ErrorProne -XepDisableWarningsInGeneratedCode -XepExcludedPaths:.*/generated-sources/.*</errorprone>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <compilerArgs combine.children="append">
                <arg>-Xlint:rawtypes,unchecked,deprecation</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.13.8</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.toolgate -XepOpt:NullAway:ExternalInitAnnotations=jakarta.persistence.Entity</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=dev.toolgate</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.11.0</version>
            <configuration>
              <java>
                <palantirJavaFormat>
                  <version>2.89.0</version>
                </palantirJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
