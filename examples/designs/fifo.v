// The control of a FIFO with four places, and an overflow bug: `full` is kept in a register, and
// every pop clears it, even one that comes with a push and so frees no place.
module fifo (input clk, input push, input pop);
    reg [2:0] head = 0, tail = 0;
    reg full = 0;

    wire [2:0] held = tail - head;
    wire reads = pop && held != 0;
    wire writes = push && (!full || reads);

    always @(posedge clk) begin
        if (writes) tail <= tail + 1;
        if (reads) head <= head + 1;
        if (reads) full <= 0;
        else if (writes && held == 3) full <= 1;
    end

    always @* assert (held <= 4);
endmodule
