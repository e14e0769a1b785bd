<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.latdiff</groupId>
    <artifactId>latdiff-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>latdiff-examples</artifactId>

  <dependencies>
    <!-- latdiff-core is enough for everything but the report, which latdiff-report adds. -->
    <dependency>
      <groupId>org.latdiff</groupId>
      <artifactId>latdiff-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>latdiff-examples</finalName>
  </build>
</project>
