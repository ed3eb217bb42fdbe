<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.toolgate</groupId>
    <artifactId>toolgate</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>toolgate-db</artifactId>
  <description>Flyway migrations, the only definition of the schema</description>

  <build>
    <resources>
      <resource>
        <directory>migrations</directory>
        <targetPath>db/migration</targetPath>
      </resource>
    </resources>
  </build>
</project>
