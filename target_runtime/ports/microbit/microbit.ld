/* nRF51822-QFAA. The flash past the code belongs to the store; main.c has its layout. */
MEMORY {
    code (rx) : ORIGIN = 0x00000000, LENGTH = 80K
    ram (rw)  : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset)

SECTIONS {
    .text : {
        KEEP(*(.vectors))
        *(.text*)
        *(.rodata*)
    } > code

    .ARM.exidx : { *(.ARM.exidx*) } > code

    /* Lowest in RAM, so an overflow faults instead of overwriting the program's state. */
    .stack (NOLOAD) : {
        . += 3072;
        stack_end = .;
    } > ram

    .data : ALIGN(4) {
        data_start = .;
        *(.data*)
        data_end = .;
    } > ram AT > code
    data_in_flash = LOADADDR(.data);

    .bss (NOLOAD) : {
        bss_start = .;
        *(.bss*)
        *(COMMON)
        bss_end = .;
    } > ram
}
