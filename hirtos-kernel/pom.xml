<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hirtos.emu</groupId>
    <artifactId>hirtos-emu-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>hirtos-kernel</artifactId>
  <description>The HiRTOS kernel, its ports and its C SDK</description>

  <dependencies>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>cortex-r52</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>riscv-esp32c3</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>samples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
