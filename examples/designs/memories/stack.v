// A stack of four words in a memory, with an off-by-one bug: it takes a fifth word, over the first.
// `parity` is the XOR of the words that went in and have not come out, so it is 0 when the stack is empty.
module stack (input clk, input push, input pop, input [1:0] data);
    reg [1:0] words [0:3];
    reg [2:0] depth = 0;
    reg [1:0] parity = 0;

    wire [1:0] top = depth - 1;

    always @(posedge clk)
        if (push && depth <= 4) begin
            words[depth[1:0]] <= data;
            parity <= parity ^ data;
            depth <= depth + 1;
        end else if (pop && depth != 0) begin
            parity <= parity ^ words[top];
            depth <= depth - 1;
        end

    always @* assert (depth != 0 || parity == 0);
endmodule
