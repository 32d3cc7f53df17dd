// A lock that opens on the keys 2, 0, 3, 1, and jams for good at the third attempt that fails. The count of
// failures has no reset, so it starts at any value. How likely are random keys to open the lock?
module lock (input clk, input [1:0] key);
    localparam [7:0] CODE = {2'd1, 2'd3, 2'd0, 2'd2};

    reg [2:0] matched = 0;
    reg [1:0] failures;

    always @(posedge clk)
        if (failures != 3 && matched != 4) begin
            if (key == CODE[2 * matched[1:0] +: 2]) matched <= matched + 1;
            else begin
                if (matched != 0) failures <= failures + 1;
                matched <= 0;
            end
        end

    always @* assert (matched != 4);
endmodule
