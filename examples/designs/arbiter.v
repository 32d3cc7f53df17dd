// A round-robin arbiter for three clients, with a starvation bug: the turn moves on only if the client
// whose turn it is takes it. While client 0 is silent on its turn, client 1 can keep client 2 waiting.
module arbiter (input clk, input [2:0] request);
    reg [1:0] turn = 0;
    reg [2:0] waited = 0;

    reg [2:0] grant;
    always @*
        case (turn)
            0: grant = request[0] ? 3'b001 : request[1] ? 3'b010 : request & 3'b100;
            1: grant = request[1] ? 3'b010 : request[2] ? 3'b100 : request & 3'b001;
            default: grant = request[2] ? 3'b100 : request[0] ? 3'b001 : request & 3'b010;
        endcase

    always @(posedge clk) begin
        if (grant[turn]) turn <= turn == 2 ? 0 : turn + 1;
        waited <= request[2] && !grant[2] ? waited + 1 : 0;
    end

    // A client that waits keeps asking.
    always @* if (waited != 0) assume (request[2]);
    always @* assert (waited < 4);
endmodule
