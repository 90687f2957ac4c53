<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hirtos.emu</groupId>
    <artifactId>hirtos-emu-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>separation-kernel</artifactId>
  <description>The separation kernel, its manifest and its Cortex-R52 port</description>

  <dependencies>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>hirtos-kernel</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
      <version>1.1.1</version>
    </dependency>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>samples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
