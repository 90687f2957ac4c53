<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>hirtos.emu</groupId>
    <artifactId>hirtos-emu-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>riscv-esp32c3</artifactId>
  <description>The RV32IMC hart, its devices and its boards</description>

  <dependencies>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>emulator-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>hirtos.emu</groupId>
      <artifactId>emulator-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
