#include "stm32f4xx_hal.h"
#include <assert.h>
#include <stdbool.h>

volatile Item slots[SLOTS];
volatile uint8_t head;
volatile bool overrun;
UART_HandleTypeDef uart;
DMA_HandleTypeDef dma;

uint8_t written(void) {
    return (SLOTS - DMA1_Stream5->NDTR) % SLOTS;
}

void check(void) {
    uint8_t half = written() / (SLOTS / 2);
    if (head / (SLOTS / 2) == half) {
        overrun = true; // main is still in this half
    }
}

void HAL_UART_RxHalfCpltCallback(UART_HandleTypeDef *from) {
    check();
}

void HAL_UART_RxCpltCallback(UART_HandleTypeDef *from) {
    check();
}

void poll(void) {
    uint8_t at = head;
    bool is_empty = at == written();
    Item item = slots[at];
    if (overrun) { // report it, and start afresh
        overrun = false;
        head = written();
    } else if (!is_empty) {
        GPIOA->ODR = item; // show it on pins
        head = after(at);
    }
}

void DMA1_Stream5_IRQHandler(void) {
    HAL_DMA_IRQHandler(&dma);
}

int main(void) {
    HAL_Init(); // the clocks, the pins and the UART are set up elsewhere
    dma.Instance = DMA1_Stream5;
    dma.Init.Mode = DMA_CIRCULAR;
    HAL_DMA_Init(&dma);
    __HAL_LINKDMA(&uart, hdmarx, dma);
    HAL_NVIC_EnableIRQ(DMA1_Stream5_IRQn);
    HAL_UART_Receive_DMA(&uart, (uint8_t *)slots, SLOTS);
    for (;;) {
        poll();
    }
}
